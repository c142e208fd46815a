-- One row per block: its current population, and the urbanized area that it is in or joins.
select
    blocks.geoid,
    coalesce(blocks.urban_area_id, merged.urban_area_id) as urban_area_id,
    blocks.population,
    blocks.density,
    case when blocks.urban_area_id is not null then 0 else merged.merge_round end as merge_round,
    blocks.base_population,
    blocks.land_area_sqmi,
    merged.decided_by is not null as is_contested
from {{ ref('int_block_populations') }} as blocks
left join {{ ref('int_merged_blocks') }} as merged on blocks.geoid = merged.geoid
order by blocks.geoid
