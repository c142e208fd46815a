-- One row per launch year and place: how uncertain it is beside others of its level, from its history to the launch.
with

history as (
    select * from {{ ref('int_place_history') }}
    where year >= launch_year - 20
),

volatility as (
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
),

-- A county of which the study holds one tract is as uncertain as that tract.
extents as (
    select
        members.place_id,
        min(areas.geo_level) as area_level,
        case
            when count(*) = 1 then min(areas.geo_level)
            when min(areas.tract_id) = max(areas.tract_id) then 'tract'
            when min(areas.county_id) = max(areas.county_id) then 'county'
            else 'state'
        end as interval_level
    from {{ ref('int_area_places') }} as members
    inner join {{ ref('int_areas') }} as areas on members.area_id = areas.area_id
    group by members.place_id
)

select
    volatility.launch_year,
    extents.*,
    volatility.launch_population,
    greatest(volatility.launch_population, 100) as people,
    sqrt((0.1 + volatility.change_a_decade) * (1 + 1000 / people)) * pow(people, -0.1) as spread
from volatility
inner join extents on volatility.place_id = extents.place_id
