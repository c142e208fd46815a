models:
  - name: fct_county_population
    description: >-
      One row per scenario, county, year, sex, race and age: `fct_population` summed to counties, and much quicker
      to query. A view over the compact schema.
    config: {materialized: view, meta: {key: [scenario, geoid, year, sex, race, age]}}
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - &geoid {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - &population {name: population, data_type: double, description: "{{ doc('population') }}"}
      - {name: household_population, data_type: double, description: "{{ doc('household_population') }}"}
      - {name: group_quarters_population, data_type: double, description: "{{ doc('group_quarters_population') }}"}
      - {name: state_geoid, data_type: varchar, description: "The two-digit identifier of the state."}

  - name: fct_indicators
    description: One row per scenario, county or state, and year, with its age structure and its growth.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, geoid, year]}}
    columns:
      - *scenario
      - *geoid
      - *year
      - &geo_level {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - *population
      - &median_age
        name: median_age
        data_type: double
        description: Interpolated within its five-year group; 85 means 85 or more. Null where nobody lives.
      - &young {name: share_under_15, data_type: double, description: "From 0 to 1. Null where nobody lives."}
      - &old {name: share_65_and_over, data_type: double, description: "From 0 to 1. Null where nobody lives."}
      - &dependency
        name: dependency_ratio
        data_type: double
        description: People under 15 or 65 and over, per 100 aged 15 to 64. Null where nobody is 15 to 64.
      - &change {name: change_since_launch, data_type: double, description: "People gained since the launch year."}
      - &percent_change
        name: percent_change_since_launch
        data_type: double
        description: That gain as a percent of the launch population. Null where that is zero.

  - name: fct_area_indicators
    description: >-
      One row per scenario, area and year, with the measures of `fct_indicators`. A view that sums `fct_population`
      when queried, so filter it by scenario or geoid.
    config: {materialized: view, meta: {key: [scenario, geoid, year]}}
    columns: [*scenario, *geoid, *year, *population, *median_age, *young, *old, *dependency, *change, *percent_change]

  - name: fct_components
    description: >-
      One row per scenario, county or state, and the five years that end in `year`. The change in population is
      births - deaths + net migration. It is empty unless `method` is `ensemble`.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, geoid, year]}}
    columns:
      - *scenario
      - *geoid
      - {name: year, data_type: integer, description: "The last of the five years."}
      - *geo_level
      - {name: births, data_type: double, description: "Births in the five years."}
      - {name: deaths, data_type: double, description: "Deaths in the five years, in group quarters too."}
      - name: net_migration
        data_type: double
        description: Arrivals minus departures in the five years. It includes whatever a control adds or takes away.
      - {name: total_fertility_rate, data_type: double, description: "Children per woman, at the rates of the five years."}
      - name: life_expectancy
        data_type: double
        description: Years at birth, the mean of the sexes'. A state's is its counties', weighted by their people.

  - name: fct_population_history
    description: One row per place and year in which the whole place was observed, at every geographic level.
    data_tests:
      - unique_key: {arguments: {columns: [geoid, year]}}
    columns:
      - *geoid
      - {name: year, data_type: integer, description: "The year of the count or estimate."}
      - *geo_level
      - {name: population, data_type: double, description: "People in the study's `population` or `observed_totals`."}
      - {name: is_after_launch, data_type: boolean, description: "True for a later count, which the projection never saw."}
