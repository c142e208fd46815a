-- One row per area, with the places above it.
select
    place_id as area_id,
    * exclude (place_id, is_area, lineage),
    1 + place_id // {{ areas_in_a_batch() }} as batch
from {{ ref('int_places') }}
where is_area
order by area_id
