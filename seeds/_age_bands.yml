seeds:
  - name: age_bands
    description: One row per five-year age group, with its label and its stage of life.
    config:
      column_types: {age: tinyint, age_label: varchar, age_stage: varchar}
