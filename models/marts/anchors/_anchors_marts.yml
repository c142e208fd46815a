models:
  - name: fct_income_anchors
    description: >-
      One row per area and measure, anchored or not: its anchor, the anchor's weight, and the shift that all its income
      or poverty figures carry in every scenario and year.
    data_tests:
      - unique_key: {arguments: {columns: [geoid, measure]}}
    columns:
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: measure, data_type: varchar, description: "`median_household_income` or `poverty_rate`."}
      - name: basis
        data_type: varchar
        description: >-
          What moves the area: its `own` anchor, its `tract`'s, the mean of its tract's `block_groups`, its anchor of
          the `other_measure`, only its `neighbours`' anchors, or `none`.
      - {name: anchor_geoid, data_type: varchar, description: "The place that the anchor stands for. Null if none."}
      - {name: anchor, data_type: double, description: "The median, in the input's own dollars, or the rate."}
      - {name: margin_of_error, data_type: double, description: "Its 90% margin. Null if size set the weight, or pooled."}
      - {name: anchor_bound, data_type: varchar, description: "`at_least` if top-coded, `at_most` if bottom-coded."}
      - name: weight
        data_type: double
        description: From 0 to 1, how far the anchor is trusted over the model, the other measure and a wider anchor.
      - name: factor
        data_type: double
        description: The shift. It multiplies the area's incomes, or each cell's odds of poverty, so 1 is none.
      - {name: unanchored_value, data_type: double, description: "The area's figure at the launch without anchors."}
      - {name: anchored_value, data_type: double, description: "The same with them. Both are null with no households."}
