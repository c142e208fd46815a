models:
  - name: int_places
    description: One row per area, and per tract, county and state above it. `lineage` runs from its id to its state's.
    config: &compact {database: warehouse, schema: compact}
  - name: int_areas
    config: *compact
  - name: int_area_places
    config: {materialized: view}
  - name: int_cells
    config: *compact
