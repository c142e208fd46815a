seeds:
  - name: mortality_schedule
    description: >-
      One row per sex and knot of age. Between knots, the log of the death rate and the response run in a straight line.
      scripts/fit_vital_schedules.py writes this file.
    config:
      column_types: {age: integer, death_rate: double, response: double}
    columns:
      - {name: death_rate, description: "Deaths a year per person, in the standard life table."}
      - {name: response, description: "How far the log of the rate moves when the level of mortality moves by one."}

  - name: vital_trends
    description: One row. The ages of mothers and the long-run trends. scripts/fit_vital_schedules.py writes this file.
    columns:
      - {name: mean_age_of_mothers, description: "The centre of the bell curve of fertility."}
      - {name: spread_of_ages, description: "Its standard deviation, in years."}
      - {name: long_run_fertility, description: "The total fertility rate that every state moves toward."}
      - {name: long_run_from_year, description: "The year in which that level was known. It acts on no earlier year."}
      - {name: life_expectancy_gain, description: "Years of life gained each year."}
