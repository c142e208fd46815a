models:
  - name: int_hazard_points
    description: One row per hazard, place and year that the hazard gives, as a share that never falls.
  - name: int_hazard_shares
    description: One row per hazard, exposed area and published year, with the cumulative share displaced.
  - name: int_destination_shares
    description: One row per exposed county and county that its state sends people to.
  - name: int_county_scenario_cells
    description: One row per scenario, county, published year and cell.
    config: {materialized: view}
  - name: int_exposed_cells
    description: One row per scenario, exposed area, published year and cell. Read one scenario at a time.
    config: {materialized: view}
  - name: int_migration_ledger
    description: >-
      One row per hazard, scenario, year, holder and geoid. The holder is an `area`, or the newcomers to a `county`
      of the study or to one `outside` it. Lists run by cell_id and are null where nothing differs from the baseline.
      An area's cell is its baseline times retained_cells, plus newcomer_share of its county's newcomer_cells.
    config: {database: warehouse, schema: compact}
  - name: int_migration_warnings
    description: One row per repaired hazard, borrowed set of destinations or rates, and crowded destination.
