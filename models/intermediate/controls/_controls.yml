models:
  - name: int_control_groups
    description: One row per cell, with the group of cells that no control tells apart.
    config: &compact {database: warehouse, schema: compact}
  - name: int_county_baselines
    description: One row per county, year and control group, before any control.
  - name: int_control_members
    description: One row per scenario, controlled county and control group.
  - name: int_control_baselines
    description: One row per control and projected year.
  - name: int_control_targets
    description: One row per control and year that it gives after the launch.
  - name: int_control_adjustments
    description: One row per control and published year.
  - name: int_scenario_factors
    description: One row per scenario, county, published year and control group.
    config: *compact
    data_tests:
      - unique_key: {arguments: {columns: [scenario, county_id, year, group_id]}}
  - name: int_scenario_additions
    description: One row per scenario, area, year and cell that gets people from a control over empty cells.
    config: *compact
    data_tests:
      - unique_key: {arguments: {columns: [scenario, area_id, year, cell_id]}}
  - name: int_scenario_cells
    description: One row per scenario, area, published year and cell.
    config: {database: warehouse, schema: compact, materialized: view}
  - name: int_scenario_totals
    description: One row per scenario, place and published year.
  - name: int_control_warnings
    description: One row per scenario and place whose control is missing, cannot be met or is far off.
