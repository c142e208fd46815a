models:
  - name: fct_backtest
    description: >-
      One row per method, launch year, scored year, level, size class and measure: how far the projection was
      from what was later observed. Every error, and the coverage, is in percent.
    data_tests:
      - unique_key: {arguments: {columns: [method, launch_year, year, geo_level, size_class, measure]}}
    columns:
      - {name: method, data_type: varchar, description: "{{ doc('backtest_method') }}"}
      - {name: launch_year, data_type: integer, description: "{{ doc('backtest_launch_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('backtest_year') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - name: size_class
        data_type: varchar
        description: >-
          By observed population: `under_100`, `100_to_999`, `1000_to_2499`, `2500_to_9999`, `10000_to_99999` or
          `100000_or_more`. `100_or_more` and `all` overlap these, so filter on one class.
      - name: measure
        data_type: varchar
        description: >-
          `total` and `age_group` use (projected - observed) / observed. `age_sex_race` uses Hauer's symmetric
          (projected - observed) / (projected + observed). `misallocation` is a place's absolute errors by age
          and sex, summed and divided by its observed people. `age_shares` and `race_shares` are the percent of a
          place's people who are in the wrong age group or race: half the summed absolute differences between its
          projected and observed shares.
      - {name: horizon_years, data_type: integer, description: "Years from the launch to the scored year."}
      - {name: areas, data_type: integer, description: "Places scored."}
      - {name: median_ape, data_type: double, description: "Median absolute percent error."}
      - {name: mean_ape, data_type: double, description: "Mean absolute percent error."}
      - name: median_alpe
        data_type: double
        description: Median signed percent error; above zero, the projection ran high. Null for misallocation and shares.
      - {name: p90_ape, data_type: double, description: "The absolute percent error that one in ten exceeds."}
      - {name: wape, data_type: double, description: "All absolute errors in people, as a percent of all observed people."}
      - name: coverage_80
        data_type: double
        description: Percent of places whose observed total lies within the 80% interval. Null except for `total`.

  - name: fct_backtest_errors
    description: One row per method, launch year, scored year and place, with its projected and observed total.
    data_tests:
      - unique_key: {arguments: {columns: [method, launch_year, year, geoid]}}
    columns:
      - {name: method, data_type: varchar, description: "{{ doc('backtest_method') }}"}
      - {name: launch_year, data_type: integer, description: "{{ doc('backtest_launch_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('backtest_year') }}"}
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: size_class, data_type: varchar, description: "The place's class in `fct_backtest`, by observed population."}
      - {name: projected_population, data_type: double, description: "People projected from the launch year."}
      - {name: observed_population, data_type: double, description: "People observed."}
      - {name: lower_80, data_type: double, description: "Lower end of the 80% interval made at the launch."}
      - {name: upper_80, data_type: double, description: "Upper end of the 80% interval made at the launch."}
      - name: percent_error
        data_type: double
        description: Projected minus observed, as a percent of observed. Null where nobody was observed.
      - name: misallocation
        data_type: double
        description: Absolute errors by age and sex, as a percent of observed people. Null in a year with only totals.
      - name: wrong_age_share
        data_type: double
        description: Percent of people in the wrong age group, as `age_shares` in `fct_backtest`. Null without ages.
      - name: wrong_race_share
        data_type: double
        description: Percent of people in the wrong race, as `race_shares` in `fct_backtest`. Null without races.
