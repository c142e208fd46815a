-- One row per backtest run of the current batch, year observed by age, place and cell, empty cells included.
with

batch as (
    select * from {{ ref('int_backtest_batches') }}
    where batch = getvariable('batch') and has_cells
),

observed as (
    select history.* from {{ ref('int_population_history') }} as history
    semi join batch on history.year = batch.year
),

areas as materialized (
    select
        projected.run_id,
        batch.launch_year,
        projected.year,
        projected.area_id as place_id,
        projected.cell_id,
        projected.household_population + projected.group_quarters_population as projected,
        coalesce(observed.population, 0) as observed
    from {{ ref('int_projected_cells') }} as projected
    inner join batch on projected.run_id = batch.run_id and projected.year = batch.year
    left join observed
        on
            projected.area_id = observed.area_id and projected.year = observed.year
            and projected.cell_id = observed.cell_id
),

places as (
    select * from areas
    union all
    select
        areas.run_id,
        areas.launch_year,
        areas.year,
        members.place_id,
        areas.cell_id,
        sum(areas.projected) as projected,
        sum(areas.observed) as observed
    from areas
    inner join {{ ref('int_area_places') }} as members
        on areas.place_id = members.area_id and members.area_id != members.place_id
    group by all
)

select places.*
from places
semi join {{ ref('int_backtest_observed') }} as whole
    on
        places.launch_year = whole.launch_year and places.year = whole.year and places.place_id = whole.place_id
        and whole.has_cells
