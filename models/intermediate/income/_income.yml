models:
  - name: int_income_areas
    description: One row per area, with the PUMS schedule that it takes.
    config: &compact {database: warehouse, schema: compact}
  - name: int_pums_pools
    description: One row per pool of survey records, cell, and income band or poverty status.
  - name: int_pums_schedules
    description: One row per schedule, cell, and income band or poverty status, after borrowing and adjustment.
  - name: int_income_cell_rates
    description: One row per schedule, cell and income band. Multiply household people by its rates.
    config: *compact
  - name: int_income_scales
    description: One row per scenario, county or state, and year, with the stored scenario that it is a multiple of.
    config: *compact
  - name: int_income_distributions
    description: One row per stored scenario, place and year, with its households and persons in each band.
    config: *compact
