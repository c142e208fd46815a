models:
  - name: int_place_households
    config: {materialized: view}
  - name: int_cohort_changes
    description: >-
      One row per launch year, place, cohort and pair of observations. A view, so that the forecast reads it
      a range of places at a time and a national study never holds it whole.
    config: {materialized: view}
  - name: int_projected_cells
    description: >-
      One row per run, area, year and cell, before controls. Run 0 is the published one.
      A backtest's runs have only the steps around its scored years.
    config: {database: warehouse, schema: compact}
  - name: int_county_cells
    config: {database: warehouse, schema: compact}
  - name: int_ensemble_inputs
    config: {materialized: view}
  - name: int_launch_cells
    config: {materialized: batched_table, meta: {batches: int_areas}}
