models:
  - name: fct_zone_totals
    description: One row per scenario, zone and five-year step. Filter on one set before summing.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, zone_set, zone, year]}}
    columns:
      - &scenario {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - &zone_set {name: zone_set, data_type: varchar, description: "A set of zones that do not overlap."}
      - &zone {name: zone, data_type: varchar, description: "The zone's name within its set, as it was given."}
      - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - &population {name: population, data_type: double, description: "{{ doc('population') }}"}
      - &lower_80
        name: lower_80
        data_type: double
        description: Lower end of the zone's own 80% interval. It takes the shares of its areas as true. Do not sum it.
      - &upper_80 {name: upper_80, data_type: double, description: "Upper end of the 80% interval; see `lower_80`."}
      - {name: households, data_type: double, description: "Households, in the years of `fct_income`. Null without PUMS."}

  - name: fct_zone_population
    description: One row per scenario, zone, five-year step, sex, race and age. A view over `fct_population`.
    config: {materialized: view, meta: {key: [scenario, zone_set, zone, year, sex, race, age]}}
    columns:
      - *scenario
      - *zone_set
      - *zone
      - *year
      - &sex {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - *population

  - name: fct_zone_annual_totals
    description: One row per scenario, zone and single year. A view, interpolated between the steps of `fct_zone_totals`.
    config: {materialized: view, meta: {key: [scenario, zone_set, zone, year]}}
    columns:
      - *scenario
      - *zone_set
      - *zone
      - &every_year {name: year, data_type: integer, description: "{{ doc('every_year') }}"}
      - *population
      - *lower_80
      - *upper_80
      - {name: is_interpolated, data_type: boolean, description: "{{ doc('is_between_steps') }}"}

  - name: fct_zone_annual_ages
    description: >-
      One row per scenario, zone, single year, sex and single age. A view over `fct_annual_ages`, and so interpolated.
      Filter it by year.
    config: {materialized: view, meta: {key: [scenario, zone_set, zone, year, sex, age]}}
    columns:
      - *scenario
      - *zone_set
      - *zone
      - *every_year
      - *sex
      - {name: age, data_type: integer, description: "{{ doc('single_age') }}"}
      - *population

  - name: dim_zone_areas
    description: One row per zone and area of the study in it. Join it to add up any other table by zone.
    config: {meta: {key: [zone_set, zone, geoid]}}
    columns:
      - *zone_set
      - *zone
      - {name: geoid, data_type: varchar, description: "{{ doc('geoid') }}"}
      - {name: share, data_type: double, description: "The share of the area's people, of every age, who are in the zone."}

  - name: dim_zone_shapes
    description: >-
      One row per zone that has a polygon. For a zone given as shares, it is the union of the areas that are at least
      half in it.
    config: {meta: {key: [zone_set, zone]}}
    columns:
      - *zone_set
      - *zone
      - {name: shape, data_type: blob, description: "Well-known binary (WKB), in longitude and latitude (EPSG:4326)."}
