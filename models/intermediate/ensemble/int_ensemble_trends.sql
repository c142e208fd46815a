-- One row per ensemble launch year and place: its past trend a decade, and the people it regains after a shock.
with

places as (
    select * from {{ ref('int_ensemble_places') }}
),

periods as (
    select
        launch_year,
        place_id,
        year,
        household_population,
        lag(household_population) over in_time as earlier_population,
        year - lag(year) over in_time as years
    from {{ ref('int_place_history') }}
    where year >= launch_year - {{ ensemble_constant('trend_years') }}
    window in_time as (partition by launch_year, place_id order by year)
    qualify years is not null
),

-- Chance variation grows with the root of time, so one set of limits serves periods of any length.
changes as (
    select
        *,
        {{ bounded_change('earlier_population', 'household_population') }} / sqrt(years / 10) as change
    from periods
),

capped as (
    select
        places.launch_year,
        places.place_id,
        1 / sqrt(changes.launch_year - changes.year + changes.years / 2) as weight,
        changes.change not between {{ ensemble_constant('least_change') }}
        and {{ ensemble_constant('most_change') }} as is_capped,
        least(greatest(changes.change, {{ ensemble_constant('least_change') }}), {{ ensemble_constant('most_change') }})
        * (1 - {{ shock_weight('coalesce(county.change, 0)') }}) / sqrt(changes.years / 10) as change_a_decade
    from places
    inner join changes on places.launch_year = changes.launch_year and places.place_id = changes.place_id
    left join changes as county
        on places.launch_year = county.launch_year and places.county_id = county.place_id and changes.year = county.year
),

trends as (
    select
        launch_year,
        place_id,
        sum(weight * change_a_decade) / sum(weight) as trend,
        bool_or(is_capped) as is_capped
    from capped
    group by all
)

select
    places.*,
    trends.trend,
    trends.is_capped,
    -- An empty place stays empty.
    {{ ensemble_constant('recovered') }} * (places.households > 0)::integer
    * {{ shock_weight(bounded_change('county.households_before', 'county.households')) }}
    * greatest(places.households_before - places.households, 0) as recovery
from places
inner join trends on places.launch_year = trends.launch_year and places.place_id = trends.place_id
left join places as county on places.launch_year = county.launch_year and places.county_id = county.place_id
