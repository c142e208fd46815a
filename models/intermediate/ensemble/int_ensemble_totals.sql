-- One row per ensemble launch year, area and step: its trend's share of its county's projected households.
-- `new_share` is the part of the area that its past growth made.
with

counties as (
    select
        launch_year,
        county_id,
        year - launch_year as years_ahead,
        sum(household_population) as household_population
    from {{ ref('int_county_projections') }}
    group by all
    -- There are no accounts without ages, so the trend holds to the horizon.
    union all
    select
        trends.launch_year,
        trends.place_id as county_id,
        trends.years_ahead,
        trends.household_population
    from {{ ref('int_trend_totals') }} as trends
    inner join {{ source('inputs', 'timeline') }} as timeline on not timeline.has_ages
)

select
    trends.launch_year,
    trends.place_id,
    trends.years_ahead,
    counties.household_population * coalesce(
        trends.household_population / nullif(sum(trends.household_population) over county_and_step, 0), 0
    ) as household_population,
    greatest(past.past_growth, 0) as new_share
from {{ ref('int_trend_totals') }} as trends
inner join {{ ref('int_ensemble_trends') }} as past
    on trends.launch_year = past.launch_year and trends.place_id = past.place_id
inner join {{ ref('int_areas') }} as areas on trends.place_id = areas.area_id
inner join counties
    on
        trends.launch_year = counties.launch_year and areas.county_id = counties.county_id
        and trends.years_ahead = counties.years_ahead
window county_and_step as (partition by trends.launch_year, areas.county_id, trends.years_ahead)
