models:
  - name: int_income_areas
    config: &compact {database: warehouse, schema: compact}
  - name: int_pums_records
    config: {materialized: ephemeral}
  - name: int_pums_borrowed
    config: {materialized: ephemeral}
  - name: int_income_cell_rates
    description: One row per schedule, cell and income band. Multiply household people by its rates.
    config: *compact
  - name: int_income_wide_rates
    config: {database: warehouse, schema: compact, materialized: view}
  - name: int_income_scales
    config: *compact
  - name: int_income_distributions
    config: *compact
