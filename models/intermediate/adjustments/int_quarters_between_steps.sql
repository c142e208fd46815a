-- One row per scenario, area, year between two steps and cell: its people in group quarters, where an adjustment has
-- set them since the earlier step.
select
    scenario,
    area_id,
    year,
    cell_id,
    value as group_quarters_population
from {{ ref('int_adjustment_ledger') }}
where entry = 'quarters'
