models:
  - name: fct_growth_terms
    description: >-
      One row per tract or block group and term of the ensemble's small-area model: why a tract gains on its county,
      or a block group on its tract. It is empty unless `method` is `ensemble`.
    data_tests:
      - unique_key: {arguments: {columns: [geoid, term]}}
    columns:
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: term, data_type: varchar, description: "One of the terms on the method page for small areas."}
      - {name: geo_level, data_type: varchar, description: "`tract` or `block_group`."}
      - {name: value, data_type: double, description: "The place's own measure, at which the term's curve is read."}
      - name: effect
        data_type: double
        description: >-
          About the percent that the term adds to the place's share of its parent in the first decade: 100 times the
          change in its log. A place's effects add up, and each term averages zero over the parent's people.
