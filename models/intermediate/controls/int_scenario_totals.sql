-- One row per scenario, place and published year. Cells are summed once, before the scenarios multiply them.
with

area_groups as (
    select
        area_id,
        county_id,
        year,
        group_id,
        sum(household_population) as household_population,
        sum(group_quarters_population) as group_quarters_population
    from {{ ref('int_baseline_cells') }}
    group by all
),

areas as (
    {{ raked('area_groups', ['area_id', 'year', 'group_id']) }}
)

{{ rolled_up('areas', ['scenario', 'year'], ['household_population', 'group_quarters_population']) }}
