-- One row per backtest run, year observed by age, place and age group. `misplaced` sums each sex's absolute error.
with

batch as (
    {{ batch_observed_by_age() }}
),

-- Summing both kinds of entry costs less than joining them cell by cell.
entries as (
    select
        batch.run_id,
        batch.year,
        projected.area_id,
        projected.cell_id,
        projected.household_population + projected.group_quarters_population as projected,
        0 as observed
    from {{ ref('int_projected_cells') }} as projected
    inner join batch on projected.run_id = batch.run_id and projected.year = batch.year
    union all
    select
        batch.run_id,
        batch.year,
        history.area_id,
        history.cell_id,
        0 as projected,
        history.population as observed
    from {{ ref('int_population_history') }} as history
    inner join batch on history.year = batch.year
),

area_ages as (
    select
        entries.run_id,
        entries.year,
        entries.area_id,
        cells.age,
        sum(entries.projected) as projected,
        sum(entries.observed) as observed,
        sum(if(cells.sex = 'female', entries.projected - entries.observed, 0)) as women_over,
        sum(if(cells.sex = 'male', entries.projected - entries.observed, 0)) as men_over
    from entries
    inner join {{ ref('int_cells') }} as cells on entries.cell_id = cells.cell_id
    group by all
),

places as (
    {{ rolled_up('area_ages', ['run_id', 'year', 'age'], ['projected', 'observed', 'women_over', 'men_over']) }}
)

select
    places.run_id,
    places.year,
    places.place_id,
    places.age,
    places.projected,
    places.observed,
    abs(places.women_over) + abs(places.men_over) as misplaced
from places
{{ keep_places_observed_by_age() }}
