-- One row per area and cell: its people in households at the launch, to whom anchors are fitted.
select
    area_id,
    cell_id,
    household_population
from {{ ref('int_baseline_cells') }}
where year = (select timeline.launch_year from {{ source('inputs', 'timeline') }} as timeline)
