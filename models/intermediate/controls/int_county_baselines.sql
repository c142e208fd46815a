-- One row per county, year and control group: the published run before any control.
select
    areas.county_id,
    projected.year,
    cell_groups.group_id,
    sum(projected.household_population) as household_population,
    sum(projected.group_quarters_population) as group_quarters_population
from {{ ref('int_projected_cells') }} as projected
inner join {{ ref('int_areas') }} as areas on projected.area_id = areas.area_id
inner join {{ ref('int_control_groups') }} as cell_groups on projected.cell_id = cell_groups.cell_id
where projected.run_id = 0
group by all
