models:
  - name: int_annual_steps
    config: &compact {database: warehouse, schema: compact}
  - name: int_single_age_weights
    config: *compact
  - name: int_single_ages
    config: {database: warehouse, schema: compact, materialized: view}
