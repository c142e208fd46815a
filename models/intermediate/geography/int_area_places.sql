-- One row per area and place that holds it, the area itself included: join it to roll anything up.
select
    places.place_id as area_id,
    unnest(places.lineage) as place_id,
    places.is_published
from {{ ref('int_places') }} as places
where places.is_area
