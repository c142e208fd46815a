-- One row per county, year and control group: the published run before any control.
select
    counties.county_id,
    counties.year,
    cell_groups.group_id,
    sum(counties.household_population) as household_population,
    sum(counties.group_quarters_population) as group_quarters_population
from {{ ref('int_county_cells') }} as counties
inner join {{ ref('int_control_groups') }} as cell_groups on counties.cell_id = cell_groups.cell_id
group by all
