-- One row per area, with the ids of the places above it.
with

places as (
    select * from {{ ref('int_places') }}
)

select
    areas.place_id as area_id,
    areas.geoid,
    areas.geo_level,
    tracts.place_id as tract_id,
    counties.place_id as county_id,
    states.place_id as state_id,
    tracts.geoid as tract_geoid,
    counties.geoid as county_geoid,
    states.geoid as state_geoid
from places as areas
left join places as tracts on left(areas.geoid, 11) = tracts.geoid and tracts.geo_level = 'tract'
inner join places as counties on left(areas.geoid, 5) = counties.geoid
inner join places as states on left(areas.geoid, 2) = states.geoid
where areas.is_area
order by area_id
