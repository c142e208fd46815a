-- One row per place below a county whose land and centre are known. A tract that has none takes its block groups'.
with

given as (
    select
        places.place_id,
        places.tract_id,
        given.land_km2,
        given.latitude,
        given.longitude
    from {{ source('inputs', 'areas') }} as given
    inner join {{ ref('int_places') }} as places on given.geoid = places.geoid
    where places.place_id != places.county_id and given.land_km2 + given.latitude + given.longitude is not null
)

select
    place_id,
    land_km2,
    latitude,
    longitude
from given
union all
select
    tract_id as place_id,
    sum(land_km2) as land_km2,
    avg(latitude) as latitude,
    avg(longitude) as longitude
from given
where tract_id is not null
group by tract_id
having not bool_or(given.place_id = given.tract_id)
