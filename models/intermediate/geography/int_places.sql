-- One row per area of the study and per tract, county and state above it, with the places that hold it.
-- Ids rise with the level, and the places within any one place have consecutive ids.
-- A place is published if `reading.areas` selects any of its areas, and published whole if it selects all.
with

areas as (
    select distinct
        observed.geoid,
        own.geoid is not null as is_own,
        unpublished.geoid is null as is_published,
        if(is_own, null, {{ geoid_of('tract', 'observed.geoid') }}) as tract_geoid,
        coalesce(own.county, {{ geoid_of('county', 'observed.geoid') }}) as county_geoid
    from {{ ref('stg_population') }} as observed
    left join {{ source('inputs', 'own_areas') }} as own on observed.geoid = own.geoid
    left join {{ source('inputs', 'unpublished_areas') }} as unpublished on observed.geoid = unpublished.geoid
    where observed.year = (select timeline.launch_year from {{ source('inputs', 'timeline') }} as timeline)
),

holders as (
    select
        unnest([geoid, tract_geoid, county_geoid, {{ geoid_of('state', 'county_geoid') }}]) as geoid,
        is_published as is_area_published
    from areas
),

held as (
    select
        geoid,
        bool_or(is_area_published) as is_published,
        bool_and(is_area_published) as is_published_whole
    from holders
    group by geoid
),

described as (
    select
        held.*,
        if(areas.is_own, 'area', {{ level_of('held.geoid') }}) as geo_level,
        areas.geoid is not null as is_area,
        if(areas.is_own, null, {{ geoid_of('tract', 'held.geoid') }}) as tract_geoid,
        coalesce(areas.county_geoid, {{ geoid_of('county', 'held.geoid') }}) as county_geoid,
        {{ geoid_of('state', 'coalesce(areas.county_geoid, held.geoid)') }} as state_geoid,
        -- A user's own area is a part of a county, as a tract is, and takes the constants fitted to tracts.
        if(areas.is_own, 'tract', geo_level) as fitted_level
    from held
    left join areas on held.geoid = areas.geoid
    where held.geoid is not null
),

places as (
    select
        *,
        (row_number() over (
            order by list_position(['block_group', 'tract', 'county', 'state'], fitted_level), county_geoid, geoid
        ) - 1)::integer as place_id
    from described
)

select
    places.*,
    tracts.place_id as tract_id,
    counties.place_id as county_id,
    states.place_id as state_id,
    list_sort(list_distinct([places.place_id, tract_id, county_id, state_id])) as lineage,
    1 + places.place_id // {{ places_in_a_batch() }} as batch
from places
left join places as tracts on places.tract_geoid = tracts.geoid
left join places as counties on places.county_geoid = counties.geoid
inner join places as states on places.state_geoid = states.geoid
order by places.place_id
