-- One row per urbanized area that has blocks in the study: what it holds, and what it gained.
with

sums as (
    select
        urban_area_id,
        count(*) as blocks,
        sum(population) as population,
        sum(land_area_sqmi) as land_area_sqmi,
        count(*) filter (merge_round > 0) as merged_blocks,
        coalesce(sum(population) filter (merge_round > 0), 0) as merged_population,
        coalesce(sum(land_area_sqmi) filter (merge_round > 0), 0) as merged_land_area_sqmi,
        max(merge_round) as merge_rounds
    from {{ ref('fct_urban_blocks') }}
    where urban_area_id is not null
    group by urban_area_id
)

select
    sums.*,
    areas.name as area_name,
    areas.land_area_sqmi + sums.merged_land_area_sqmi as whole_land_area_sqmi
from sums
left join {{ source('urban', 'urban_areas') }} as areas on sums.urban_area_id = areas.urban_area_id
order by sums.urban_area_id
