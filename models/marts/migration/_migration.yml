models:
  - name: fct_displaced_population
    description: >-
      One row per hazard, scenario, area or outside county, year, sex, race and age: the population once the hazard
      has moved people. A view over the compact schema.
    config: {materialized: view, meta: {key: [hazard, scenario, geoid, year, sex, race, age]}}
    columns:
      - &hazard {name: hazard, data_type: varchar, description: "{{ doc('hazard') }}"}
      - &scenario {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - &geoid {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - &sex {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - &race {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - &age {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: population, data_type: double, description: "{{ doc('population') }}"}
      - &households {name: household_population, data_type: double, description: "{{ doc('household_population') }}"}
      - {name: group_quarters_population, data_type: double, description: "{{ doc('group_quarters_population') }}"}
      - &outside {name: is_outside_study, data_type: boolean, description: "{{ doc('is_outside_study') }}"}

  - name: fct_displaced_totals
    description: One row per hazard, scenario, place and year, at every level and for the outside counties.
    config: {materialized: batched_table, meta: {batches: int_places}}
    data_tests:
      - unique_key: {arguments: {columns: [hazard, scenario, geoid, year]}}
    columns:
      - *hazard
      - *scenario
      - *geoid
      - *year
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - *outside
      - {name: baseline_population, data_type: double, description: People with no hazard. 0 for an outside county.}
      - {name: population, data_type: double, description: People once the hazard has moved them.}
      - *households
      - name: leavers
        data_type: double
        description: People who left the place's areas in the five years to this one, moves within the place included.
      - name: arrivals
        data_type: double
        description: People who came to the place's areas in those years, moves within the place included.

  - name: fct_migration_flows
    description: >-
      One row per hazard, scenario, year, origin area and destination county that anyone moves between.
      A view over the compact schema.
    config: {materialized: view, meta: {key: [hazard, scenario, year, origin_geoid, destination_geoid]}}
    columns:
      - *hazard
      - *scenario
      - &move_year {name: year, data_type: integer, description: "{{ doc('move_year') }}"}
      - &origin {name: origin_geoid, data_type: varchar, description: "{{ doc('origin_geoid') }}"}
      - {name: destination_geoid, data_type: varchar, description: "The county that they go to, or 99999 for none."}
      - &persons {name: persons, data_type: double, description: "{{ doc('movers') }}"}
      - &origin_county {name: origin_county_geoid, data_type: varchar, description: "{{ doc('origin_county_geoid') }}"}

  - name: fct_migrants
    description: >-
      One row per hazard, scenario, year, origin area that anyone leaves, sex, race and age. Every destination gets
      the same mix of an origin's leavers. A view over the compact schema.
    config: {materialized: view, meta: {key: [hazard, scenario, year, origin_geoid, sex, race, age]}}
    columns:
      - *hazard
      - *scenario
      - *move_year
      - *origin
      - *sex
      - *race
      - *age
      - *persons
      - name: poverty_universe
        data_type: double
        description: Those of them whose poverty status is defined. Null in a study without poverty inputs.
      - name: population_in_poverty
        data_type: double
        description: Those in poverty, at the origin's rate for their sex, race and age.
      - *origin_county

  - name: fct_migrant_income
    description: >-
      One row per hazard, scenario, year, origin county and income band, at the origin's shares by sex, race and age.
      Only in a study with income inputs.
    data_tests:
      - unique_key: {arguments: {columns: [hazard, scenario, year, origin_county_geoid, income_band]}}
    columns:
      - *hazard
      - *scenario
      - *move_year
      - *origin_county
      - {name: income_band, data_type: integer, description: "{{ doc('income_band') }}"}
      - {name: income_band_label, data_type: varchar, description: The band in words. Sort by income_band.}
      - *persons
      - {name: households, data_type: double, description: The householders among them.}
