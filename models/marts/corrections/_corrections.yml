models:
  - name: fct_census_corrections
    description: >
      One row per county and census whose correction of the estimates was spread over the decade before. Empty
      unless two vintages of estimates meet, and with `as_published`.
    config: {meta: {key: [geoid, census_year]}}
    columns:
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: census_year, data_type: integer, description: "The year in which the newer vintage takes over."}
      - name: estimated_population
        data_type: double
        description: That year's people by the older vintage. Null if only group quarters were corrected.
      - {name: revised_population, data_type: double, description: "That year's people by the newer vintage."}
      - {name: correction, data_type: double, description: "Revised minus estimated."}
      - name: group_quarters_correction
        data_type: double
        description: The same for people in group quarters. Null if they do not come from two vintages.
