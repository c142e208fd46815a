-- One row per hazard, scenario, area or outside county, year, sex, race and age.
-- The ledger is named afresh in each step, so that a filter reaches each scan of it.
with

retained as (
    select
        hazard,
        scenario,
        year,
        geoid,
        generate_subscripts(retained_cells, 1) - 1 as cell_id,
        unnest(retained_cells) as share
    from {{ published_ref('int_migration_ledger') }}
    where holder = 'area' and retained_cells is not null
),

newcomers as (
    select
        hazard,
        scenario,
        year,
        geoid,
        generate_subscripts(newcomer_cells, 1) - 1 as cell_id,
        unnest(newcomer_cells) as persons
    from {{ published_ref('int_migration_ledger') }}
    where holder = 'county'
),

people as (
    select
        areas.hazard,
        areas.scenario,
        areas.geoid,
        areas.year,
        baseline.cell_id,
        baseline.household_population * coalesce(retained.share, 1)
        + areas.newcomer_share * coalesce(newcomers.persons, 0) as household_population,
        baseline.group_quarters_population,
        false as is_outside_study
    from {{ published_ref('int_scenario_cells') }} as baseline
    inner join {{ published_ref('int_migration_ledger') }} as areas
        on baseline.scenario = areas.scenario and baseline.geoid = areas.geoid and baseline.year = areas.year
    left join retained
        on
            areas.hazard = retained.hazard and areas.scenario = retained.scenario and areas.year = retained.year
            and areas.geoid = retained.geoid and baseline.cell_id = retained.cell_id
    left join newcomers
        on
            areas.hazard = newcomers.hazard and areas.scenario = newcomers.scenario and areas.year = newcomers.year
            and areas.county_geoid = newcomers.geoid and baseline.cell_id = newcomers.cell_id
    where areas.holder = 'area' and areas.is_published
    union all
    select
        hazard,
        scenario,
        geoid,
        year,
        generate_subscripts(newcomer_cells, 1) - 1 as cell_id,
        unnest(newcomer_cells) as household_population,
        0 as group_quarters_population,
        true as is_outside_study
    from {{ published_ref('int_migration_ledger') }}
    where holder != 'area' and is_published
)

select
    people.hazard,
    people.scenario,
    people.geoid,
    {{ cell_columns() }},
    people.is_outside_study
from people
inner join {{ published_ref('int_cells') }} as cells on people.cell_id = cells.cell_id
