models:
  - name: int_county_cells
    description: One row per county, year and cell, before controls.
    config: {database: warehouse, schema: compact}
