sources:
  - name: map
    database: work
    schema: inputs
    description: What the study's files say of its places' outlines and names.
    tables:
      - name: boundaries
        description: One row per place whose polygon is given, as WKB in longitude and latitude.
      - name: place_names
        description: One row per place whose name is given.
      - name: county_names
        description: One row per county whose name is given or known, in the study or not.
