models:
  - name: dim_income_bands
    description: One row per household income band of ACS table B19001.
    config: {meta: {key: [income_band]}}
    columns:
      - &income_band {name: income_band, data_type: integer, description: "{{ doc('income_band') }}"}
      - &label {name: income_band_label, data_type: varchar, description: "The band in words. Sort by income_band."}
      - {name: lower_bound, data_type: integer, description: "Lowest income in the band. The first also holds losses."}
      - {name: upper_bound, data_type: integer, description: "The next band's lower bound. Null for the open top band."}
      - &dollar_year {name: dollar_year, data_type: integer, description: "{{ doc('dollar_year') }}"}

  - name: fct_income
    description: >-
      One row per scenario, place and year, at every geographic level. Income shares are fixed by age, sex and
      race, so only the population changes: this is no economic forecast.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, geoid, year]}}
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - &geoid {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - &year {name: year, data_type: integer, description: "{{ doc('income_year') }}"}
      - &geo_level {name: geo_level, data_type: varchar, description: "{{ doc('geo_level') }}"}
      - {name: households, data_type: double, description: "Household people times their householder rates."}
      - {name: persons, data_type: double, description: "{{ doc('household_population') }}"}
      - name: median_household_income
        data_type: double
        description: Half of the households have a lower income. Null where nobody lives.
      - name: median_income_of_persons
        data_type: double
        description: Half of the people live in a household with a lower income. It is not personal income.
      - *dollar_year
      - name: household_median_is_top_coded
        data_type: boolean
        description: True if median_household_income is in the open top band, so that 200,000 means at least that.
      - name: person_median_is_top_coded
        data_type: boolean
        description: The same for median_income_of_persons.
      - name: is_borrowed
        data_type: boolean
        description: True if the place has people but no households, and shows its county's or state's median.

  - name: fct_income_distribution
    description: >-
      One row per scenario, place, year and income band, at every geographic level. Shares are fixed by age, sex
      and race; only the population changes. A view over the compact schema.
    config: {materialized: view, meta: {key: [scenario, geoid, year, income_band]}}
    columns:
      - *scenario
      - *geoid
      - *year
      - *income_band
      - *geo_level
      - *label
      - {name: households, data_type: double, description: "Households whose income is in the band."}
      - {name: persons, data_type: double, description: "People who live in such households."}
      - *dollar_year

  - name: fct_income_schedules
    description: One row per area, sex, race, age and income band, with the rates applied to it. A view.
    config: {materialized: view, meta: {key: [geoid, sex, race, age, income_band]}}
    columns:
      - *geoid
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - *income_band
      - {name: person_share, data_type: double, description: "Share of the cell's household people in the band."}
      - name: households_per_person
        data_type: double
        description: Households in the band headed per person. Summed over bands, it is the householder rate.
      - {name: schedule_level, data_type: varchar, description: "`puma`, `county` (a mix of its PUMAs) or `state`."}
      - {name: schedule_geoid, data_type: varchar, description: "The PUMA (state and five digits), county or state."}
      - {name: source_level, data_type: varchar, description: "{{ doc('source_level') }}"}
      - {name: records, data_type: integer, description: "PUMS person records that the schedule's place has in the cell."}
