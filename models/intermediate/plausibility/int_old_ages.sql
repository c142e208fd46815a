-- One row per scenario, place and year: its old people. Areas below the county have the launch and the horizon only.
with

ends as (
    select unnest([min(year), max(year)]) as year from {{ source('inputs', 'projection_years') }}
),

old_cells as (
    select
        cell_id,
        age = 85 as is_oldest
    from {{ ref('int_cells') }}
    where age >= 65
),

area_groups as (
    select
        people.area_id,
        people.county_id,
        people.year,
        people.group_id,
        old_cells.is_oldest,
        sum(people.household_population) as household_population,
        sum(people.group_quarters_population) as group_quarters_population
    from {{ ref('int_baseline_cells') }} as people
    semi join ends on people.year = ends.year
    inner join old_cells on people.cell_id = old_cells.cell_id
    where people.area_id != people.county_id
    group by all
),

additions as (
    select
        additions.*,
        old_cells.is_oldest
    from {{ ref('int_scenario_additions') }} as additions
    inner join old_cells using (cell_id)
),

areas as (
    {{ raked('area_groups', ['area_id', 'year', 'group_id', 'is_oldest'], additions='additions') }}
),

old as (
    select
        scenario,
        area_id as place_id,
        year,
        sum(household_population + group_quarters_population) as from_65,
        sum(if(is_oldest, household_population + group_quarters_population, 0)) as from_85
    from areas
    group by all
    union all
    select
        scenario,
        place_id,
        year,
        sum(population) as from_65,
        sum(if(age = 85, population, 0)) as from_85
    from {{ ref('int_projected_ages') }}
    where age >= 65
    group by all
)

select
    old.*,
    totals.household_population + totals.group_quarters_population as population
from old
inner join {{ ref('int_scenario_totals') }} as totals using (scenario, place_id, year)
