models:
  - name: int_b17001_counts
    config: {materialized: ephemeral}
  - name: int_poverty_areas
    config: &compact {database: warehouse, schema: compact}
  - name: int_poverty_cell_rates
    description: One row per schedule and cell. Multiply household people by its shares.
    config: *compact
  - name: int_poverty_area_rates
    config: {database: warehouse, schema: compact, materialized: view}
