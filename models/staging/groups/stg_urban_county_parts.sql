-- One row per urban area and county at the base census, with a null area for rural land.
select
    *,
    {{ geoid_of('state', 'county_geoid') }} as state_geoid
from {{ source('urban', 'urban_county_parts') }}
