models:
  - name: int_exposed_cells
    description: One row per scenario, exposed area, published year and cell. Read one scenario at a time.
    config: {materialized: view}
  - name: int_migration_ledger
    description: >-
      One row per hazard, scenario, year, holder and geoid. The holder is an `area`, or the newcomers to a `county`
      of the study or to one `outside` it. Lists run by cell_id and are null where nothing differs from the baseline.
      An area's cell is its baseline times retained_cells, plus newcomer_share of its county's newcomer_cells.
    config: {database: warehouse, schema: compact}
  - name: int_leaver_cells
    config: {materialized: ephemeral}
