unit_tests:
  - name: events_are_losses_from_the_first_year_on_and_not_recoveries
    model: int_displacement_events
    given:
      - input: ref('int_county_outliers')
        format: csv
        rows: |
          geoid,year,effect
          early,1979,-50
          gain,2000,50
          storm,2000,-50
          storm,2001,-10
          excluded,2001,-50
      - input: ref('stg_county_totals')
        format: csv
        rows: |
          geoid,year,population
          early,1978,100
          early,1979,50
          gain,1999,100
          gain,2000,150
          storm,1999,100
          storm,2000,50
          storm,2001,55
          excluded,2000,200
          excluded,2001,150
      - input: source('displacement', 'event_search')
        rows: [{first_year: 1980}]
      - input: source('displacement', 'event_exclusions')
        rows: [{geoid: excluded}, {year: 1990}]
    expect:
      rows:
        - {geoid: storm, year: 2000, counterfactual: 100, is_census_year: true, is_excluded: false}
        - {geoid: excluded, year: 2001, counterfactual: 200, is_census_year: false, is_excluded: true}
