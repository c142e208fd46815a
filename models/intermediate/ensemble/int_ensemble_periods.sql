-- One row per ensemble launch year, place and period between two observations: its change, and how far its county
-- was in a shock, or regaining what it had lost in one. Neither is a trend.
with

periods as (
    select
        launch_year,
        place_id,
        year,
        household_population,
        lag(household_population) over in_time as earlier_population,
        year - lag(year) over in_time as years
    from {{ ref('int_place_history') }}
    where
        year >= launch_year - {{ ensemble_constant('trend_years') }}
        and launch_year in (select places.launch_year from {{ ref('int_ensemble_places') }} as places)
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

counties as (
    select
        changes.*,
        {{ shock_weight('changes.change') }} as shock
    from changes
    semi join {{ ref('int_areas') }} as areas on changes.place_id = areas.county_id
),

disturbances as (
    select
        own.launch_year,
        own.place_id as county_id,
        own.year,
        greatest(own.shock, max(earlier.shock)) as disturbance
    from counties as own
    left join counties as earlier
        on
            own.launch_year = earlier.launch_year and own.place_id = earlier.place_id and earlier.shock > 0
            and own.year - own.years - earlier.year between 0 and {{ ensemble_constant('recovery_years') }} - 1
            and own.change > 0 and own.earlier_population < earlier.earlier_population
    group by own.launch_year, own.place_id, own.year, own.shock
)

select
    changes.*,
    coalesce(disturbances.disturbance, 0) as disturbance
from changes
inner join {{ ref('int_places') }} as places on changes.place_id = places.place_id
left join disturbances
    on
        changes.launch_year = disturbances.launch_year and places.county_id = disturbances.county_id
        and changes.year = disturbances.year
