unit_tests:
  - name: history_takes_the_nearest_group_quarters_known_at_launch
    model: int_history_years
    given:
      - input: source('inputs', 'launches')
        rows:
          - {launch_year: 1990, year: 1990}
          - {launch_year: 2010, year: 2010}
          - {launch_year: 2020, year: 1990}
          - {launch_year: 2020, year: 2010}
      - input: ref('int_group_quarters_years')
        rows: [{data_year: 2000}, {data_year: 2015}]
    expect:
      rows:
        - {launch_year: 1990, year: 1990, group_quarters_year: null}
        - {launch_year: 2010, year: 2010, group_quarters_year: 2000}
        - {launch_year: 2020, year: 1990, group_quarters_year: 2000}
        - {launch_year: 2020, year: 2010, group_quarters_year: 2015}
