seeds:
  - name: income_bands
    description: One row per household income band of ACS table B19001. The top band has no upper bound.
    config:
      column_types: {income_band: tinyint, income_band_label: varchar, lower_bound: integer, upper_bound: integer}
