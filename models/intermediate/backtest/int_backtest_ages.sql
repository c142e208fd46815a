-- One row per backtest run, year observed by age, place and age group. `misplaced` sums each sex's absolute error.
with

batch as (
    {{ batch_observed('has_ages') }}
),

entries as (
    {{ projected_and_observed(['sex', 'age']) }}
),

area_ages as (
    select
        entries.run_id,
        entries.year,
        entries.area_id,
        entries.age,
        sum(entries.projected) as projected,
        sum(entries.observed) as observed,
        sum(if(entries.sex = 'female', entries.projected - entries.observed, 0)) as women_over,
        sum(if(entries.sex = 'male', entries.projected - entries.observed, 0)) as men_over
    from entries
    group by all
),

places as (
    {{ rolled_up(
        'area_ages', ['run_id', 'year', 'age'], ['projected', 'observed', 'women_over', 'men_over'], published=true
    ) }}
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
{{ keep_places_observed_in_detail() }}
