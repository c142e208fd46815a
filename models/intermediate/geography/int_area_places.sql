-- One row per area and place that holds it, the area itself included: join it to roll anything up.
select
    area_id,
    unnest(list_distinct([area_id, tract_id, county_id, state_id])) as place_id
from {{ ref('int_areas') }}
