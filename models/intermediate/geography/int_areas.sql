-- One row per area, with the places above it.
select
    place_id as area_id,
    * exclude (place_id, is_area, lineage)
from {{ ref('int_places') }}
where is_area
order by area_id
