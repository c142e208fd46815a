unit_tests:
  - name: factors_are_interpolated_held_and_capped
    description: Control 2 is nearly empty in 2020, and its huge factor must not inflate 2015.
    model: int_control_adjustments
    given:
      - input: source('inputs', 'timeline')
        rows: [{launch_year: 2010}]
      - input: source('inputs', 'projection_years')
        rows: [{year: 2010}, {year: 2015}, {year: 2025}]
      - input: ref('int_control_baselines')
        format: csv
        rows: |
          control_id,year,household_population
          1,2010,100
          1,2015,100
          1,2025,100
          2,2010,10
          2,2015,5
      - input: ref('int_control_targets')
        format: csv
        rows: |
          control_id,year,factor,borrowed_population,household_target
          1,2020,2,0,200
          2,2020,10000,0,10
    expect:
      rows:
        - {control_id: 1, year: 2010, factor: 1, is_capped: false}
        - {control_id: 1, year: 2015, factor: 1.5, is_capped: false}
        - {control_id: 1, year: 2025, factor: 2, is_capped: false}
        - {control_id: 2, year: 2010, factor: 1, is_capped: false}
        - {control_id: 2, year: 2015, factor: 4, is_capped: true}
