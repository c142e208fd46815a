-- One row per backtest run of the current batch, year observed by age and race, place and cell, empty cells included.
with

batch as (
    {{ batch_observed('has_ages and has_races') }}
),

observed as (
    select counts.* from {{ ref('int_backtest_counts') }} as counts
    semi join batch on counts.year = batch.year
),

areas as materialized (
    select
        projected.run_id,
        projected.year,
        projected.cell_id,
        projected.area_id,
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
    select * rename (area_id as place_id) from areas
    union all
    {{ rolled_up('areas', ['run_id', 'year', 'cell_id'], ['projected', 'observed'], with_areas=false, published=true) }}
)

select places.*
from places
{{ keep_places_observed_in_detail() }}
