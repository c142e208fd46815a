-- One row per area of the study.
select
    geoid,
    geo_level,
    tract_geoid,
    county_geoid,
    state_geoid,
    place_label,
    county_name,
    state_name
from {{ ref('dim_places') }}
where is_area
order by geoid
