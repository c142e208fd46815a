sources:
  - name: poverty
    database: work
    schema: inputs
    description: ACS table B17001, and the study's setting for it.
    tables:
      - name: poverty
        description: One row per tract, county or state and leaf cell. Null where the survey gives no estimate.
      - name: poverty_settings
        description: One row. The fewest people that a place's own rate needs.
