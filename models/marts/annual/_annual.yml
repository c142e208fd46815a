models:
  - name: fct_annual_totals
    description: >-
      One row per scenario, place and single year, at every geographic level. A view, interpolated between the five-year
      steps of `fct_population_totals`.
    config: {materialized: view, meta: {key: [scenario, geoid, year]}}
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - &geoid {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - &year {name: year, data_type: integer, description: "{{ doc('every_year') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - &population {name: population, data_type: double, description: "{{ doc('population') }}"}
      - {name: lower_80, data_type: double, description: "Lower end of the 80% interval, interpolated too. Do not sum it."}
      - {name: upper_80, data_type: double, description: "Upper end of the 80% interval; see `lower_80`."}
      - &is_interpolated {name: is_interpolated, data_type: boolean, description: "{{ doc('is_between_steps') }}"}

  - name: fct_annual_ages
    description: >-
      One row per scenario, area, single year, sex and single age. A view, interpolated along cohorts from
      `fct_population` and worked out as it is read, so filter it by year or place.
    config: {materialized: view, meta: {key: [scenario, geoid, year, sex, age]}}
    columns:
      - *scenario
      - *geoid
      - *year
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: integer, description: "{{ doc('single_age') }}"}
      - *population
      - *is_interpolated
