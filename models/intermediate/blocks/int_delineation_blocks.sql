-- One row per block that is urban already or dense enough to merge, with its shape.
{{ config(materialized='view') }}

select
    blocks.geoid,
    blocks.urban_area_id,
    blocks.population,
    overrides.urban_area_id as override_area_id,
    shapes.shape
from {{ ref('int_block_populations') }} as blocks
inner join {{ source('urban', 'blocks') }} as shapes on blocks.geoid = shapes.geoid
left join {{ source('urban', 'block_overrides') }} as overrides on blocks.geoid = overrides.geoid
cross join {{ source('urban', 'block_settings') }} as settings
-- Rounding error in a division must not lift a block that is exactly at the threshold over it.
where blocks.urban_area_id is not null or round(blocks.density, 9) > settings.min_density
