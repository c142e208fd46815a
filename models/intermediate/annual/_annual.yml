models:
  - name: int_annual_steps
    config: &compact {database: warehouse, schema: compact}
  - name: int_single_age_weights
    config: *compact
