-- One row per area of the study.
select
    geoid,
    geo_level,
    tract_geoid,
    county_geoid,
    state_geoid
from {{ ref('int_areas') }}
