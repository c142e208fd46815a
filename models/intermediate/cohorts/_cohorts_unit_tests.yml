unit_tests:
  - name: cohorts_age_one_step_and_pool_in_the_open_group
    model: int_cohort_changes
    given:
      - input: source('inputs', 'timeline')
        rows: [{first_year: 2005, launch_year: 2010, step_years: 5}]
      - input: ref('int_cell_aging')
        format: csv
        rows: |
          cell_id,older_cell_id,is_born_within_step
          1,2,false
          2,3,false
          16,17,false
          17,17,false
      - input: ref('int_place_households')
        format: csv
        rows: |
          launch_year,place_id,year,cell_id,household_population
          2010,0,2005,1,100
          2010,0,2010,1,90
          2010,0,2010,2,125
          2010,0,2005,16,30
          2010,0,2005,17,20
          2010,0,2010,17,25
    expect:
      rows:
        - {year: 2010, cell_id: 1, cohort_change_ratio: null, cohort_change_difference: 90}
        - {year: 2010, cell_id: 2, cohort_change_ratio: 1.25, cohort_change_difference: 25}
        - {year: 2010, cell_id: 17, cohort_change_ratio: 0.5, cohort_change_difference: -25}

  - name: a_missing_ratio_borrows_from_the_county_then_the_state
    model: int_launch_cells
    given:
      - input: ref('int_areas')
        rows: [{area_id: 0, county_id: 1, state_id: 2}]
      - input: ref('int_places')
        rows: [{place_id: 0, is_area: true}, {place_id: 1, is_area: false}, {place_id: 2, is_area: false}]
      - input: ref('int_household_history')
        rows: []
      - input: source('inputs', 'launches')
        rows: []
      - input: ref('int_cells')
        rows: []
      - input: ref('int_old_age_ratios')
        rows: []
      - input: ref('int_cohort_forecasts')
        format: csv
        rows: |
          launch_year,place_id,cell_id,ratio,difference
          2010,0,1,-0.5,0
          2010,0,2,,0
          2010,0,3,,0
          2010,0,4,,0
          2010,1,2,0.5,0
          2010,2,2,0.75,0
          2010,2,3,0.25,0
    expect:
      rows:
        - {cell_id: 1, ratio: 0, ratio_source: floored}
        - {cell_id: 2, ratio: 0.5, ratio_source: county}
        - {cell_id: 3, ratio: 0.25, ratio_source: state}
        - {cell_id: 4, ratio: 1, ratio_source: none}
