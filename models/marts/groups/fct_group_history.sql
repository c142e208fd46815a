-- One row per area, year and group observed. Merged blocks raise an urbanized area's latest observation.
select * from {{ ref('int_group_history') }}
order by area_type, area_id, population_group, year
