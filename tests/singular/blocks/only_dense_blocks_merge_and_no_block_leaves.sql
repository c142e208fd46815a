-- Every block is published, urban blocks keep their area, and a block that merges is dense.
select given.geoid
from {{ ref('stg_blocks') }} as given
left join {{ ref('fct_urban_blocks') }} as blocks on given.geoid = blocks.geoid
cross join {{ source('urban', 'block_settings') }} as settings
where not coalesce(
    blocks.population >= 0 and case
        when given.urban_area_id is not null then blocks.urban_area_id = given.urban_area_id and blocks.merge_round = 0
        when blocks.urban_area_id is not null then blocks.merge_round > 0 and blocks.density > settings.min_density
        else blocks.merge_round is null
    end,
    false
)
