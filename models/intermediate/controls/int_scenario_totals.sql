-- One row per scenario, place and published year. Cells are summed once, before the scenarios multiply them.
with

area_groups as (
    select
        projected.area_id,
        projected.year,
        cell_groups.group_id,
        sum(projected.household_population) as household_population,
        sum(projected.group_quarters_population) as group_quarters_population
    from {{ ref('int_projected_cells') }} as projected
    inner join {{ ref('int_control_groups') }} as cell_groups on projected.cell_id = cell_groups.cell_id
    where projected.run_id = 0
    group by all
),

raked as (
    select
        factors.scenario,
        area_groups.area_id,
        area_groups.year,
        area_groups.household_population * factors.factor as household_population,
        area_groups.group_quarters_population
    from area_groups
    inner join {{ ref('int_areas') }} as areas on area_groups.area_id = areas.area_id
    inner join {{ ref('int_scenario_factors') }} as factors
        on
            areas.county_id = factors.county_id and area_groups.year = factors.year
            and area_groups.group_id = factors.group_id
    union all
    select
        scenario,
        area_id,
        year,
        household_population,
        0 as group_quarters_population
    from {{ ref('int_scenario_additions') }}
)

select
    raked.scenario,
    members.place_id,
    raked.year,
    sum(raked.household_population) as household_population,
    sum(raked.group_quarters_population) as group_quarters_population
from raked
inner join {{ ref('int_area_places') }} as members on raked.area_id = members.area_id
group by all
