-- One row per ensemble launch year and place: its past trend a decade, and the people it regains after a shock.
-- `past_growth` is the trend that small areas use. It is a share of the larger end, and keeps far larger changes.
with

places as (
    select * from {{ ref('int_ensemble_places') }}
),

capped as (
    select
        launch_year,
        place_id,
        1 / sqrt(launch_year - year + years / 2) as weight,
        least(greatest(change, {{ ensemble_constant('least_change') }}), {{ ensemble_constant('most_change') }})
            as kept,
        kept != change as is_capped,
        kept * (1 - disturbance) / sqrt(years / 10) as change_a_decade,
        least(greatest(ln((household_population + 1) / (earlier_population + 1)) / sqrt(years / 10), -2), 2)
        * (1 - disturbance) / sqrt(years / 10) as log_change_a_decade
    from {{ ref('int_ensemble_periods') }}
),

trends as (
    select
        launch_year,
        place_id,
        sum(weight * change_a_decade) / sum(weight) as trend,
        weighted_avg(log_change_a_decade, weight) as log_trend,
        count(*) as periods,
        bool_or(is_capped) as is_capped
    from capped
    group by all
)

select
    places.*,
    trends.trend,
    sign(trends.log_trend) * (1 - exp(-abs(trends.log_trend))) as past_growth,
    trends.periods,
    trends.is_capped,
    -- An empty place stays empty.
    {{ ensemble_constant('recovered') }} * (places.households > 0)::integer
    * {{ shock_weight(bounded_change('county.households_before', 'county.households')) }}
    * greatest(places.households_before - places.households, 0) as recovery
from places
inner join trends on places.launch_year = trends.launch_year and places.place_id = trends.place_id
left join places as county on places.launch_year = county.launch_year and places.county_id = county.place_id
