models:
  - name: int_control_groups
    config: &compact {database: warehouse, schema: compact}
  - name: int_scenario_factors
    config: *compact
    data_tests:
      - unique_key: {arguments: {columns: [scenario, county_id, year, group_id]}}
  - name: int_baseline_cells
    config: &compact_view {database: warehouse, schema: compact, materialized: view}
  - name: int_control_shortfalls
    config: {materialized: ephemeral}
  - name: int_shortfall_areas
    config: {materialized: ephemeral}
  - name: int_scenario_additions
    config: *compact
    data_tests:
      - unique_key: {arguments: {columns: [scenario, area_id, year, cell_id]}}
  - name: int_scenario_cells
    config: *compact_view
  - name: int_county_scenario_cells
    config: *compact_view
