-- One row per scenario, area, published year and cell. Scenarios are factors on one stored run, never copies.
{{ raked(published_ref('int_baseline_cells'), ['area_id', 'year', 'cell_id']) }}
