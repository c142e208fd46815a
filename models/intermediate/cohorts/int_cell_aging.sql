-- One row per cell: the cell that its people are in a step later. The open age group takes in all who reach it.
select
    cells.cell_id,
    older.cell_id as older_cell_id,
    cells.age < timeline.step_years as is_born_within_step
from {{ ref('int_cells') }} as cells
cross join {{ source('inputs', 'timeline') }} as timeline
inner join {{ ref('int_cells') }} as older
    on cells.race = older.race and cells.sex = older.sex and least(cells.age + timeline.step_years, 85) = older.age
