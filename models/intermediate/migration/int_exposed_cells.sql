-- One row per scenario, area that some hazard reaches, published year and cell: its baseline households.
select
    scenario,
    area_id,
    year,
    cell_id,
    household_population
from {{ ref('int_scenario_cells') }}
where area_id in (select shares.area_id from {{ ref('int_hazard_shares') }} as shares)
