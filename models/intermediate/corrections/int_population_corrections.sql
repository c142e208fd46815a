-- One row per county, year of the decade before a census and cell: its share of that census's correction.
-- An upward jump is added and a downward one taken in proportion, so that no cell goes below zero.
with

years as (
    select distinct year from {{ source('inputs', 'launches') }}
)

select
    jumps.area_id,
    jumps.census_year,
    years.year,
    jumps.cell_id,
    history.population is null as is_empty_cell,
    (years.year - jumps.census_year + 10) / 10 * case
        when jumps.revised >= jumps.estimated then jumps.revised - jumps.estimated
        else coalesce(history.population, 0) * (jumps.revised / jumps.estimated - 1)
    end as correction
from {{ ref('int_census_jumps') }} as jumps
inner join years on jumps.census_year - years.year between 1 and 9
left join {{ ref('int_population_history') }} as history
    on jumps.area_id = history.area_id and years.year = history.year and jumps.cell_id = history.cell_id
where jumps.revised != jumps.estimated
