unit_tests:
  - name: a_pile_of_old_people_is_a_finding_and_a_retirement_county_is_not
    description: Place 1 piles up, 2 is old already, 3 ages as the nation does, 4 is tiny and 5 loses its old.
    model: int_old_age_findings
    given:
      - input: ref('int_old_ages')
        format: csv
        rows: |
          scenario,place_id,year,population,from_65,from_85
          a,1,2020,100000,15000,2000
          a,1,2050,100000,25000,12000
          a,1,2070,100000,30000,19000
          a,2,2020,100000,55000,4000
          a,2,2070,100000,60000,19000
          a,3,2020,100000,17000,2000
          a,3,2070,100000,26000,5300
          a,4,2020,200,30,4
          a,4,2070,200,90,60
          a,5,2020,100000,16000,2000
          a,5,2070,100000,5000,1000
    expect:
      rows:
        - {place_id: 1, measure: share aged 85+, first_year: 2050, year: 2070, projected: 0.19}
        - {place_id: 5, measure: share aged 65+, first_year: 2070, year: 2070, projected: 0.05}

  - name: a_drifting_sex_ratio_is_a_finding_and_a_prison_is_not
    description: >-
      Place 1 drifts and 4 is tiny. The prisoners of 2 and 3 are not given as group quarters, and those of 3 age away.
      Place 5 shrinks around its prison.
    model: int_sex_ratio_findings
    given:
      - input: ref('int_observed_ages')
        format: csv
        rows: |
          place_id,year,age,population,household_men,household_women
          1,2020,25,8000,4000,4000
          2,2020,25,8000,6000,2000
          3,2020,25,8000,6000,2000
          4,2020,25,80,40,40
          5,2020,25,8000,2000,2000
      - input: ref('int_projected_ages')
        format: csv
        rows: |
          scenario,place_id,year,age,population,household_men,household_women
          a,1,2050,20,9000,6000,3000
          a,2,2050,20,8000,6200,1800
          a,3,2050,20,4800,2800,2000
          a,4,2050,20,90,80,10
          a,5,2050,20,5000,500,500
    expect:
      rows:
        - {place_id: 1, measure: men per woman in households at ages 20-39, at_launch: 1, projected: 2}
        - {place_id: 3, measure: men per woman in households at ages 20-39, at_launch: 3, projected: 1.4}

  - name: a_jump_is_a_finding_and_a_large_cohort_moving_up_is_not
    description: >-
      Place 1 has a large cohort, which brings more mothers and babies. Place 2 is a college town, whose students are
      replaced. In `bad`, the first has a jump of ages 20-24 and the second of babies. Place 3 is tiny.
    model: int_first_step_findings
    given:
      - input: source('inputs', 'timeline')
        rows: [{launch_year: 2020, step_years: 5}]
      - input: ref('int_observed_ages')
        format: csv
        rows: |
          place_id,year,age,population,household_men,household_women
          1,2015,15,4000,2000,2000
          1,2020,0,2000,1000,1000
          1,2020,15,12000,6000,6000
          1,2020,20,4000,2000,2000
          2,2015,15,5000,2500,2500
          2,2020,0,2000,1000,1000
          2,2020,15,5000,2500,2500
          2,2020,20,20000,10000,10000
          3,2020,0,20,10,10
          3,2020,20,80,40,40
      - input: ref('int_projected_ages')
        format: csv
        rows: |
          scenario,place_id,year,age,population,household_men,household_women
          sound,1,2025,0,3000,1500,1500
          sound,1,2025,15,12000,6000,6000
          sound,1,2025,20,12000,6000,6000
          sound,2,2025,0,2000,1000,1000
          sound,2,2025,15,5000,2500,2500
          sound,2,2025,20,20000,10000,10000
          bad,1,2025,20,18000,9000,9000
          bad,2,2025,0,3200,1600,1600
          bad,2,2025,15,5000,2500,2500
          bad,2,2025,20,20000,10000,10000
          bad,3,2025,0,60,30,30
          bad,3,2025,20,80,40,40
    expect:
      rows:
        - {code: age_group_jumps, scenario: bad, place_id: 1, measure: people aged 20-24, people_past_limit: 3000}
        - {code: births_jump, scenario: bad, place_id: 2, measure: people aged 0-4, people_past_limit: 700}

  - name: growth_is_judged_by_the_places_own_history
    description: >-
      Counties 1 and 2 both treble, but 2 has grown as fast before. Area 3 trebles with its county, area 4 far outgrows
      it, and area 5 is tiny. County 6 was level, and collapses.
    model: int_growth_findings
    given:
      - input: ref('int_adjusted_places')
        rows: []
      - input: source('inputs', 'timeline')
        rows: [{launch_year: 2020, step_years: 10}]
      - input: ref('int_places')
        format: csv
        rows: |
          place_id,county_id
          1,1
          2,2
          3,1
          4,1
          5,1
          6,6
      - input: ref('int_place_history')
        format: csv
        rows: |
          launch_year,place_id,year,population
          2020,1,2010,10000
          2020,1,2020,10000
          2020,2,2010,5000
          2020,2,2020,10000
          2020,3,2010,1000
          2020,3,2020,1000
          2020,4,2010,1000
          2020,4,2020,1000
          2020,5,2010,2
          2020,5,2020,2
          2020,6,2010,10000
          2020,6,2020,10000
      - input: ref('int_scenario_totals')
        format: csv
        rows: |
          scenario,place_id,year,household_population,group_quarters_population
          a,1,2050,30000,0
          a,2,2050,30000,0
          a,3,2050,3000,0
          a,4,2050,9000,0
          a,5,2050,80,0
          a,6,2050,3000,0
    expect:
      rows:
        - {place_id: 1, projected: 30000}
        - {place_id: 4, projected: 9000}
        - {place_id: 6, projected: 3000}

  - name: babies_may_follow_their_mothers_and_may_not_jump
    description: The women of place 1 grow by half and so do its babies. Only the babies of 2 do, and those of 3 fall.
    model: int_youngest_findings
    given:
      - input: source('inputs', 'timeline')
        rows: [{launch_year: 2020}]
      - input: ref('int_projected_ages')
        format: csv
        rows: |
          scenario,place_id,year,age,population,household_women
          a,1,2020,0,2000,1000
          a,1,2020,25,8000,4000
          a,1,2025,0,3000,1500
          a,1,2025,25,12000,6000
          a,2,2020,0,2000,1000
          a,2,2020,25,8000,4000
          a,2,2025,0,3000,1500
          a,2,2025,25,8000,4000
          a,3,2020,0,2400,1200
          a,3,2025,0,1500,750
    expect:
      rows:
        - {place_id: 2, year: 2025, people_past_limit: 600}
        - {place_id: 3, year: 2025, people_past_limit: 500}

  - name: men_who_stay_while_women_leave_are_a_finding
    description: Both places once had three men to a woman. Place 1 returns to that within 30 years, and 2 only later.
    model: int_sex_ratio_findings
    given:
      - input: ref('int_observed_ages')
        format: csv
        rows: |
          place_id,year,age,household_men,household_women
          1,2010,25,3000,1000
          1,2020,25,1400,1000
          2,2010,25,3000,1000
          2,2020,25,1400,1000
      - input: ref('int_projected_ages')
        format: csv
        rows: |
          scenario,place_id,year,age,household_men,household_women
          a,1,2020,25,1400,1000
          a,1,2050,25,1400,500
          a,2,2020,25,1400,1000
          a,2,2060,25,1400,500
    expect:
      rows:
        - {place_id: 1, measure: men per woman in households at ages 20-64, projected: 2.8, plausible_limit: 1.75}

  - name: a_zigzag_is_a_finding_and_a_passing_cohort_is_not
    model: int_zigzag_findings
    given:
      - input: source('inputs', 'projection_years')
        format: sql
        rows: select range as year, range % 10 = 5 as is_interpolated from range(2020, 2055, 5)
      - input: ref('int_projected_ages')
        format: sql
        rows: |
          select 'a' as scenario, place_id, year, 20 as age,
              8000 - 3000 * (place_id = 1 and year % 10 = 5)::integer + 2500 * (place_id = 2 and year = 2035)::integer
                  as population
          from range(2020, 2055, 5) as years (year), range(1, 3) as places (place_id)
    expect:
      rows:
        - {place_id: 1, measure: people aged 20-24 in the mean mid-decade year, projected: 5000, plausible_limit: 7040}

  - name: a_race_that_compounds_is_a_finding_and_a_steady_one_is_not
    description: Race a gains 1,000 every five years, and b doubles. County 1 is the whole of state 2.
    model: int_race_findings
    given:
      - input: source('inputs', 'projection_years')
        format: sql
        rows: select range as year from range(2020, 2045, 5)
      - input: ref('int_cells')
        rows: [{cell_id: 0, race_id: 0, race: a}, {cell_id: 1, race_id: 1, race: b}]
      - input: ref('int_places')
        rows: [{place_id: 1, state_id: 2}]
      - input: ref('int_county_cells')
        format: sql
        rows: |
          select 1 as county_id, 2020 + 5 * step as year, cell_id, 0 as group_quarters_population,
              if(cell_id = 0, 50000 + 1000 * step, 1000 * 2 ** step) as household_population
          from range(5) as steps (step), range(2) as cells (cell_id)
    expect:
      rows:
        - {place_id: 1, measure: people of race b gained in ten years, at_launch: 3000, projected: 12000}
        - {place_id: 2, measure: people of race b gained in ten years, at_launch: 3000, projected: 12000}

  - name: a_student_area_that_ages_is_a_finding
    model: int_student_findings
    given:
      - input: ref('int_student_shares')
        format: csv
        rows: |
          scenario,area_id,year,household_population,young
          a,1,2020,400,200
          a,1,2030,400,140
          a,1,2040,400,100
          a,2,2020,400,200
          a,2,2040,800,320
    expect:
      rows:
        - {place_id: 1, first_year: 2030, year: 2040, at_launch: 0.5, projected: 0.25}

  - name: a_long_decline_that_reverses_is_a_finding_and_a_recovery_is_not
    description: Counties 1 and 2 shrank in both decades, and only 1 then grows. County 3 was level before its loss.
    model: int_reversal_findings
    given:
      - input: source('inputs', 'timeline')
        rows: [{launch_year: 2020}]
      - input: source('inputs', 'projection_years')
        rows: [{year: 2030}]
      - input: ref('int_place_history')
        format: sql
        rows: |
          select 2020 as launch_year, place_id, unnest([2000, 2010, 2020]) as year,
              unnest([if(place_id = 3, 7000, 9000), 7000, 4600]) as population
          from range(1, 4) as places (place_id)
      - input: ref('int_county_baselines')
        format: csv
        rows: |
          county_id,year,household_population,group_quarters_population
          1,2030,4500,200
          2,2030,4500,0
          3,2030,5000,0
    expect:
      rows:
        - {place_id: 1, at_launch: 4600, projected: 4700}
