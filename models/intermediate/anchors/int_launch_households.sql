-- One row per area and cell: its people in households at the launch, to whom anchors are fitted.
select
    launch.area_id,
    launch.cell_id,
    launch.household_population
from {{ ref('int_launch_cells') }} as launch
semi join {{ source('inputs', 'timeline') }} as timeline on launch.launch_year = timeline.launch_year
