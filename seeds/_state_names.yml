seeds:
  - name: state_names
    description: One row per state or territory, with its FIPS code.
    config:
      column_types: {state_geoid: varchar, state_name: varchar}
