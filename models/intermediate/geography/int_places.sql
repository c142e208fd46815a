-- One row per area of the study and per tract, county and state above it, with the places that hold it.
-- Ids rise with the level, and the places within any one place have consecutive ids.
with

areas as (
    select distinct geoid from {{ ref('stg_population') }}
    where year = (select timeline.launch_year from {{ source('inputs', 'timeline') }} as timeline)
),

held as (
    select distinct
        unnest([
            geoid, {{ geoid_of('tract', 'geoid') }}, {{ geoid_of('county', 'geoid') }}, {{ geoid_of('state', 'geoid') }}
        ]) as geoid
    from areas
),

places as (
    select
        geoid,
        {{ level_of('geoid') }} as geo_level,
        geoid in (select areas.geoid from areas) as is_area,
        {{ geoid_of('tract', 'geoid') }} as tract_geoid,
        {{ geoid_of('county', 'geoid') }} as county_geoid,
        {{ geoid_of('state', 'geoid') }} as state_geoid,
        (row_number() over (
            order by list_position(['block_group', 'tract', 'county', 'state'], geo_level), county_geoid, geoid
        ) - 1)::integer as place_id
    from held
    where geoid is not null
)

select
    places.*,
    tracts.place_id as tract_id,
    counties.place_id as county_id,
    states.place_id as state_id,
    list_sort(list_distinct([places.place_id, tract_id, county_id, state_id])) as lineage
from places
left join places as tracts on places.tract_geoid = tracts.geoid
left join places as counties on places.county_geoid = counties.geoid
inner join places as states on places.state_geoid = states.geoid
order by places.place_id
