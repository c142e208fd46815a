-- One row per urban area and county at the base census, with a null area for rural land.
select
    urban_area_id,
    county_geoid,
    is_urbanized,
    population,
    senior,
    area_population,
    county_population
from {{ source('urban', 'urban_county_parts') }}
