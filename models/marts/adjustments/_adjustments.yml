models:
  - name: fct_adjustments
    description: One row per scenario, adjustment and five-year step in which it is in force, with what it changed.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, adjustment_id, year]}}
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: adjustment_id, data_type: integer, description: "Its place among the rows of `adjustments`, from 1."}
      - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - &geoid {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: kind, data_type: varchar, description: "`add`, `at_most` or `group_quarters`."}
      - {name: given_year, data_type: integer, description: "The year in its row."}
      - {name: given_population, data_type: double, description: "The population in its row."}
      - name: change
        data_type: double
        description: >-
          What it does to its own area in that year: the newcomers and their descendants, the change in group quarters
          since the launch, or, as a negative number, the area's own people over the capacity.
      - name: is_controlled
        data_type: boolean
        description: True if a control holds the county's total, so that its other areas make up the change.
      - {name: file_name, data_type: varchar, description: "The file that gives it."}
      - {name: file_row, data_type: integer, description: "Its row in that file."}

  - name: fct_adjusted_totals
    description: >-
      One row per scenario, place and five-year step whose total the adjustments change, at every geographic level.
      It has the areas that give way or take overflow too.
    config: {meta: {key: [scenario, geoid, year]}}
    columns:
      - *scenario
      - *geoid
      - *year
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: unadjusted_population, data_type: double, description: "The scenario's people without any adjustment."}
      - {name: population, data_type: double, description: "Its people with them, as in `fct_population_totals`."}
      - {name: change, data_type: double, description: "The difference."}
