models:
  - name: int_unadjusted_cells
    config: {materialized: view}
  - name: int_newcomer_rates
    config: {materialized: view}
  - name: int_adjusted_places
    config: {database: warehouse, schema: compact}
  - name: int_quarters_between_steps
    config: {database: warehouse, schema: compact}
