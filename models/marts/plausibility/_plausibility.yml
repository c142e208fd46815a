models:
  - name: fct_plausibility_findings
    description: >-
      One row per plausibility check, place and scenario that fails it, with the measure and year that fail worst.
      A sound study has few or none.
    config: {meta: {key: [code, geoid, scenario]}}
    columns:
      - {name: code, data_type: varchar, description: "The check, as in `run_warnings`."}
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: measure, data_type: varchar, description: "What is out of range, such as `people aged 0-4` or `share aged 85+`."}
      - {name: first_year, data_type: integer, description: "The first of the years checked in which the place fails."}
      - {name: year, data_type: integer, description: "The year in which it fails worst."}
      - {name: at_launch, data_type: double, description: "The measure at the launch. A share runs from 0 to 1."}
      - {name: projected, data_type: double, description: "The measure in `year`."}
      - {name: plausible_limit, data_type: double, description: "The limit that it passes."}
      - {name: people_past_limit, data_type: double, description: "How many people too many or too few that is."}
      - name: rank
        data_type: integer
        description: By `people_past_limit`, 1 the gravest. Only the worst scenario of a check and place has one.
      - {name: message, data_type: varchar, description: "The finding in words, and what to do. Null where `rank` is."}
