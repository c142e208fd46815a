-- One row per block at the base census, without its shape.
select
    geoid,
    urban_area_id,
    population as base_population,
    group_quarters,
    housing_units,
    current_housing_units,
    land_area_sqmi
from {{ source('urban', 'blocks') }}
