models:
  - name: int_exposed_cells
    description: One row per scenario, exposed area, published year and cell. Read one scenario at a time.
    config: {materialized: view}
  - name: int_destination_cells
    config: {materialized: view}
  - name: int_migration_ledger
    description: >-
      One row per hazard, scenario, year, holder and geoid. The holder is an `area`, or the newcomers to a `county`
      of the study or to one `outside` it. Lists run by cell_id and are null where nothing differs from the baseline.
      An area's cell is its baseline times retained_cells, plus newcomer_share of its county's newcomer_cells.
      `is_published` marks the selected areas, and the counties whose newcomers are published as outside the study.
    config: {database: warehouse, schema: compact}
  - name: int_area_flows
    config: {database: warehouse, schema: compact, materialized: view}
  - name: int_leaver_cells
    config: {materialized: ephemeral}
