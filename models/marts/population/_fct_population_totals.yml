models:
  - name: fct_population_totals
    description: >-
      One row per scenario, place and year, at every geographic level. A tract, county or state holds only
      the study's areas within it.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, geoid, year]}}
    columns:
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: population, data_type: double, description: "{{ doc('population') }}"}
      - name: lower_80
        data_type: double
        description: >-
          Lower end of the 80% interval, from the method's past errors. It takes a control as true: a total that the
          control gives has an interval of no width, and the places in it have one for their share alone. Do not sum it.
      - {name: upper_80, data_type: double, description: "Upper end of the 80% interval; see `lower_80`."}
      - {name: household_population, data_type: double, description: "{{ doc('household_population') }}"}
      - {name: group_quarters_population, data_type: double, description: "{{ doc('group_quarters_population') }}"}
      - {name: is_interpolated, data_type: boolean, description: "{{ doc('is_interpolated') }}"}
      - name: is_interval_extrapolated
        data_type: boolean
        description: True past the longest horizon at which the interval was tested on real data.
