-- One row per hazard, place and year.
select
    hazard,
    geoid,
    year,
    share,
    depth_ft
from {{ source('migration', 'hazard') }}
