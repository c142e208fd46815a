-- One row per scenario, place and year. Cells are summed once, before the scenarios multiply them.
with

area_rates as not materialized (
    select
        schedules.area_id,
        rates.cell_id,
        rates.universe_share,
        rates.poor_share
    from {{ ref('int_poverty_areas') }} as schedules
    inner join {{ ref('int_poverty_cell_rates') }} as rates on schedules.schedule_id = rates.schedule_id
),

years as (
    select * from {{ source('income', 'income_years') }}
),

area_groups as (
    select
        projected.area_id,
        projected.year,
        cell_groups.group_id,
        sum(projected.household_population * area_rates.universe_share) as universe,
        sum(projected.household_population * area_rates.poor_share) as poor
    from {{ ref('int_projected_cells') }} as projected
    semi join years on projected.year = years.year
    inner join area_rates on projected.area_id = area_rates.area_id and projected.cell_id = area_rates.cell_id
    inner join {{ ref('int_control_groups') }} as cell_groups on projected.cell_id = cell_groups.cell_id
    where projected.run_id = 0
    group by all
),

raked as (
    select
        factors.scenario,
        area_groups.area_id,
        area_groups.year,
        sum(area_groups.universe * factors.factor) as universe,
        sum(area_groups.poor * factors.factor) as poor
    from area_groups
    inner join {{ ref('int_areas') }} as areas on area_groups.area_id = areas.area_id
    inner join {{ ref('int_scenario_factors') }} as factors
        on
            areas.county_id = factors.county_id and area_groups.year = factors.year
            and area_groups.group_id = factors.group_id
    group by all
    union all
    select
        additions.scenario,
        additions.area_id,
        additions.year,
        additions.household_population * area_rates.universe_share as universe,
        additions.household_population * area_rates.poor_share as poor
    from {{ ref('int_scenario_additions') }} as additions
    semi join years on additions.year = years.year
    inner join area_rates on additions.area_id = area_rates.area_id and additions.cell_id = area_rates.cell_id
)

select
    raked.scenario,
    members.place_id,
    raked.year,
    sum(raked.universe) as poverty_universe,
    sum(raked.poor) as population_in_poverty
from raked
inner join {{ ref('int_area_places') }} as members on raked.area_id = members.area_id
group by all
