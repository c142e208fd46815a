models:
  - name: fct_poverty
    description: >-
      One row per scenario, place and year, at every geographic level. Poverty rates are fixed by age and sex
      (and race, from PUMS), so only the population changes: this is no economic forecast.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, geoid, year]}}
    columns:
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - &geoid {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: year, data_type: integer, description: "{{ doc('income_year') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - name: poverty_universe
        data_type: double
        description: People in households whose poverty status is determined. Group quarters are left out.
      - {name: population_in_poverty, data_type: double, description: "Those of them below the official poverty line."}
      - {name: poverty_rate, data_type: double, description: "Their share, from 0 to 1. Null where nobody lives."}
      - name: is_borrowed
        data_type: boolean
        description: True if the place has people but none in households, and shows its county's or state's rate.

  - name: fct_poverty_schedules
    description: One row per area, sex, race and age, with the poverty rate applied to it. A view.
    config: {materialized: view, meta: {key: [geoid, sex, race, age]}}
    columns:
      - *geoid
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: universe_share, data_type: double, description: "Share of the cell's household people in the universe."}
      - {name: poverty_rate, data_type: double, description: "Share of those who are poor."}
      - {name: source, data_type: varchar, description: "`b17001` or `pums`."}
      - {name: schedule_level, data_type: varchar, description: "`tract`, `puma`, `county`, `state` or `all_states`."}
      - {name: schedule_geoid, data_type: varchar, description: "The place whose schedule the area takes."}
      - {name: source_level, data_type: varchar, description: "{{ doc('source_level') }}"}
