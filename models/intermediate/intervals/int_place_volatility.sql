-- One row per launch year and place: its people, and its mean absolute change a decade over the last 20 years.
with

history as (
    select * from {{ ref('int_place_history') }}
    where year >= launch_year - 20
)

select
    later.launch_year,
    later.place_id,
    arg_max(later.population, later.year) as launch_population,
    avg(
        abs({{ bounded_change('earlier.population', 'later.population') }}) * 10 / timeline.step_years
    ) as change_a_decade
from history as later
cross join {{ source('inputs', 'timeline') }} as timeline
inner join history as earlier
    on
        later.launch_year = earlier.launch_year and later.place_id = earlier.place_id
        and later.year = earlier.year + timeline.step_years
group by all
