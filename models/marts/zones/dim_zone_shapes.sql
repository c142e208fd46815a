-- One row per zone that has a polygon.
select
    zone_set,
    zone,
    shape
from {{ ref('int_zone_shapes') }}
