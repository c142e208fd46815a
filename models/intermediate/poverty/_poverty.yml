models:
  - name: int_poverty_counts
    description: One row per place, sex and five-year age group, with B17001's people and poor.
  - name: int_poverty_areas
    description: One row per area, with the B17001 or PUMS schedule that it takes.
    config: &compact {database: warehouse, schema: compact}
  - name: int_poverty_cell_rates
    description: One row per schedule and cell. Multiply household people by its shares.
    config: *compact
  - name: int_poverty_totals
    description: One row per scenario, place and year, with its poverty universe and its poor.
