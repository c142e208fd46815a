-- One row per area, year and group that has a total beside it: the group, its complement and its share.
{{ config(materialized='view') }}

select
    counts.area_type,
    counts.area_id,
    counts.year,
    counts.population_group,
    counts.population,
    greatest(totals.population - counts.population, 0) as complement,
    counts.population / nullif(totals.population, 0) as share
from {{ ref('int_group_history') }} as counts
inner join {{ ref('int_group_history') }} as totals using (area_type, area_id, year)
where totals.population_group = 'total'
