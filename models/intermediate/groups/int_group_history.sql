-- One row per area, year and group observed. Merged blocks raise an urbanized area's latest observation.
{{ config(materialized='view') }}

with

counts as (
    select
        *,
        max(population) filter (population_group = 'total') over (partition by area_type, area_id, year) as total,
        year = max(year) filter (population_group = 'total') over (partition by area_type, area_id) as is_latest
    from {{ ref('stg_group_counts') }}
),

gains as (
    {% if has_part('blocks') %}
        select
            merged.urban_area_id,
            sum(blocks.population) as merged_population
        from {{ ref('int_merged_blocks') }} as merged
        inner join {{ ref('int_block_populations') }} as blocks on merged.geoid = blocks.geoid
        group by all
    {% else %}
        select
            null::varchar as urban_area_id,
            0::double as merged_population
    {% endif %}
),

recalibrated as (
    select
        counts.*,
        -- The merged people are taken to have the area's own mix of groups.
        case counts.population_group when 'total' then 1 else counts.population / nullif(counts.total, 0) end
        * gains.merged_population as merged_population
    from counts
    left join gains on counts.area_id = gains.urban_area_id and counts.area_type = 'urbanized_area' and counts.is_latest
)

select
    area_type,
    area_id,
    year,
    population_group,
    population + coalesce(merged_population, 0) as population,
    population as observed_population
from recalibrated
