-- One row per block that more than one urbanized area had reached when it merged.
select
    merged.geoid,
    merged.urban_area_id,
    merged.reached_by,
    merged.decided_by,
    merged.merge_round,
    blocks.population
from {{ ref('int_merged_blocks') }} as merged
inner join {{ ref('int_block_populations') }} as blocks on merged.geoid = blocks.geoid
where merged.decided_by is not null
order by merged.geoid
