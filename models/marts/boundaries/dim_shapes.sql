-- One row per place that has a polygon.
select
    places.geoid,
    places.geo_level,
    shapes.shape
from {{ ref('int_place_shapes') }} as shapes
inner join {{ ref('int_places') }} as places on shapes.geoid = places.geoid
