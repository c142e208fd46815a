-- One row per area, year and cell of the published run, with its control group.
select
    projected.*,
    -- Every cell has a group. The outer join and coalesce stop DuckDB from first multiplying all counties' factors by
    -- the cells, which would make one county's query slower the more counties a study has.
    coalesce(cell_groups.group_id, 0) as group_id
from {{ published_ref('int_projected_cells') }} as projected
left join {{ published_ref('int_control_groups') }} as cell_groups on projected.cell_id = cell_groups.cell_id
where projected.run_id = 0
