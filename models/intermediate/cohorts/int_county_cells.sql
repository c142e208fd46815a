-- One row per county, year and cell of the published run: the areas are summed once for all scenarios.
-- The sums of its published areas are null if it has none.
select
    county_id,
    year,
    cell_id,
    sum(household_population) as household_population,
    sum(group_quarters_population) as group_quarters_population,
    sum(household_population) filter (is_published) as published_household_population,
    sum(group_quarters_population) filter (is_published) as published_group_quarters_population
from {{ ref('int_projected_cells') }}
where run_id = 0
group by all
order by county_id
