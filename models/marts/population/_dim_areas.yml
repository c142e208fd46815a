models:
  - name: dim_areas
    description: One row per area of the study, with the places above it.
    data_tests:
      - unique_key: {arguments: {columns: [geoid]}}
    columns:
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: tract_geoid, data_type: varchar, description: "The tract that holds the area. Null in a study of counties."}
      - {name: county_geoid, data_type: varchar, description: "{{ doc('county_geoid') }}"}
      - {name: state_geoid, data_type: varchar, description: "The two-digit identifier of the area's state."}
