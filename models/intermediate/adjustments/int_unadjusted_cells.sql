-- One row per scenario, area, published year and cell, after controls and before adjustments.
{{ raked(
    ref('int_baseline_cells'), ['area_id', 'year', 'cell_id'],
    additions=ref('int_control_additions'), factors=ref('int_control_factors')
) }}
