models:
  - name: dim_places
    description: One row per place at every geographic level, with its name and the places above it.
    data_tests:
      - unique_key: {arguments: {columns: [geoid]}}
    columns:
      - &geoid {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - &geo_level {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: place_name, data_type: varchar, description: "The place's own name, such as `Tract 17.02`."}
      - &place_label {name: place_label, data_type: varchar, description: "Its name, then those of the places above it."}
      - {name: is_area, data_type: boolean, description: "True at the level that the study projects."}
      - &tract_geoid {name: tract_geoid, data_type: varchar, description: "The place's tract. Null if it has none."}
      - &county_geoid {name: county_geoid, data_type: varchar, description: "{{ doc('county_geoid') }}"}
      - &county_name
        name: county_name
        data_type: varchar
        description: The county's name, or `County` and its geoid if it has none.
      - &state_geoid {name: state_geoid, data_type: varchar, description: "The two-digit identifier of the state."}
      - &state_name {name: state_name, data_type: varchar, description: "The state's name."}

  - name: dim_areas
    description: One row per area of the study, with the places above it.
    data_tests:
      - unique_key: {arguments: {columns: [geoid]}}
    columns: [*geoid, *geo_level, *tract_geoid, *county_geoid, *state_geoid, *place_label, *county_name, *state_name]

  - name: dim_ages
    description: One row per five-year age group.
    config: {meta: {key: [age]}}
    columns:
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: age_label, data_type: varchar, description: "Such as `5 to 9`. Sort it by `age`."}
      - {name: age_stage, data_type: varchar, description: "`child` (under 15), `working_age` or `senior` (65 and over)."}

  - name: dim_scenarios
    description: One row per scenario.
    config: {meta: {key: [scenario]}}
    columns:
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: scenario_label, data_type: varchar, description: "The name for a chart's legend."}
      - {name: is_controlled, data_type: boolean, description: "True if it is raked to the study's controls."}
      - {name: sort_order, data_type: integer, description: "Controls by name, the uncontrolled one, then variants."}
      - {name: is_variant, data_type: boolean, description: "True for one of the study's `variants`."}
      - {name: fertility_factor, data_type: double, description: "What a variant multiplies fertility by; else null."}
      - {name: life_expectancy_years, data_type: double, description: "What a variant adds to life expectancy."}
      - {name: net_migration_per_1000, data_type: double, description: "What a variant adds to yearly net migration."}
