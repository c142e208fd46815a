sources:
  - name: income
    database: work
    schema: inputs
    description: The survey records that income schedules are drawn from, and the study's settings for them.
    tables:
      - name: pums_persons
        description: One row per PUMS person who lives in a household.
      - name: pums_households
        description: One row per occupied PUMS housing unit. `puma` is null where it is not of tract_puma's vintage.
      - name: pums_races
        description: One row per race label of the study, and PUMS race and origin that it covers.
      - name: pums_settings
        description: One row. The fewest records that a cell's own schedule needs, and the year of the dollars.
      - name: tract_puma
        description: One row per tract whose PUMA has records.
      - name: income_years
        description: One row per year for which income and poverty are published.
      - name: income_anchors
        description: >-
          One row per tract or block group and measure, null where the survey gives no figure. `bound` is 1 for a top
          code and -1 for a bottom code. A block group that is not `is_on_study_area` speaks only for its tract.
