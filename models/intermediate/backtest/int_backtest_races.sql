-- One row per backtest run, year observed by race, place and race. A study of one race has none.
with

batch as (
    {{ batch_observed('has_races and ' ~ has_several_races()) }}
),

entries as (
    {{ projected_and_observed(['race']) }}
),

area_races as (
    select
        run_id,
        year,
        area_id,
        race,
        sum(projected) as projected,
        sum(observed) as observed
    from entries
    group by all
),

places as (
    {{ rolled_up('area_races', ['run_id', 'year', 'race'], ['projected', 'observed'], published=true) }}
)

select places.*
from places
{{ keep_places_observed_in_detail() }}
