-- One row per county, year and cell of the published run: the areas are summed once for all scenarios.
select
    county_id,
    year,
    cell_id,
    sum(household_population) as household_population,
    sum(group_quarters_population) as group_quarters_population
from {{ ref('int_projected_cells') }}
where run_id = 0
group by all
order by county_id
