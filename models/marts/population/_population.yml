models:
  - name: fct_population
    description: One row per scenario, area, year, sex, race and age. A view over the compact schema.
    config: {materialized: view, meta: {key: [scenario, geoid, year, sex, race, age]}}
    columns:
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: population, data_type: double, description: "{{ doc('population') }}"}
      - {name: household_population, data_type: double, description: "{{ doc('household_population') }}"}
      - {name: group_quarters_population, data_type: double, description: "{{ doc('group_quarters_population') }}"}
      - {name: is_interpolated, data_type: boolean, description: "{{ doc('is_interpolated') }}"}

  - name: fct_blend_choices
    description: One row per area and race, with the rule that the blend method chooses for it.
    data_tests:
      - unique_key: {arguments: {columns: [geoid, race]}}
    columns:
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: method, data_type: varchar, description: "`ccr` for cohort-change ratios, `ccd` for differences."}
