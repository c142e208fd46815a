models:
  - name: dim_shapes
    description: >-
      One row per place that has a polygon. A tract, county or state that `boundaries` lacks is the union of the
      polygons within it.
    data_tests:
      - unique_key: {arguments: {columns: [geoid]}}
    columns:
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: shape, data_type: blob, description: "Well-known binary (WKB), in longitude and latitude (EPSG:4326)."}
