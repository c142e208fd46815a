-- One row per zone and area in it.
select
    zone_set,
    zone,
    geoid,
    share
from {{ source('planning', 'zones') }}
order by zone_set, zone, geoid
