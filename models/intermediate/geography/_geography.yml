models:
  - name: int_places
    description: One row per area of the study and per tract, county and state above it.
    config: &compact {database: warehouse, schema: compact}
  - name: int_areas
    description: One row per area, with the ids of the places above it.
    config: *compact
  - name: int_area_places
    description: One row per area and place that holds it, the area itself included.
    config: {materialized: view}
  - name: int_cells
    description: One row per race, sex and age.
    config: *compact
