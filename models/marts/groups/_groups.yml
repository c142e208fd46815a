models:
  - name: fct_group_projections
    description: >-
      One row per area and population group in the target year. Filter on one area type before summing. A state
      holds only the study's counties.
    data_tests:
      - unique_key: {arguments: {columns: [area_type, area_id, year, population_group]}}
    columns:
      - name: area_type
        data_type: varchar
        description: >-
          `urbanized_area`, `county` or `state`; or a county or state with `_urbanized`, `_non_urbanized` or
          `_rebuilt` (from its urbanized parts, the Texas variant).
      - {name: area_id, data_type: varchar, description: "The urbanized area's code, or the county's or state's geoid."}
      - {name: year, data_type: integer, description: "The target year."}
      - {name: population_group, data_type: varchar, description: "{{ doc('population_group') }}"}
      - {name: population, data_type: bigint, description: "Whole people, which add up at every level."}
      - name: rule
        data_type: varchar
        description: >-
          How the figure was reached. Totals are `extrapolated`; other groups go by `complement`, `direct` or
          `mean_share`. Derived areas have `sum_of_parts`, `remainder`, `remainder_floored`, `remainder_bounded`,
          `rebuilt_from_parts`, `county_projection` or `sum_of_counties`.
      - {name: unrounded_population, data_type: double, description: "A county or urbanized area before rounding."}
      - {name: area_name, data_type: varchar, description: "{{ doc('urban_area_name') }}"}

  - name: fct_group_history
    description: One row per county or urbanized area, year and population group observed.
    config: {meta: {key: [area_type, area_id, year, population_group]}}
    columns:
      - {name: area_type, data_type: varchar, description: "`county` or `urbanized_area`."}
      - {name: area_id, data_type: varchar, description: "The county's geoid or the urbanized area's code."}
      - {name: year, data_type: integer, description: "The census year, or the middle year of an ACS period."}
      - {name: population_group, data_type: varchar, description: "{{ doc('population_group') }}"}
      - {name: population, data_type: double, description: "The count that is extrapolated, with any merged blocks."}
      - {name: observed_population, data_type: double, description: "The count as the study gave it."}

  - name: fct_urban_county_parts
    description: One row per urbanized area, county and population group in the target year.
    config: {meta: {key: [urban_area_id, county_geoid, year, population_group]}}
    columns:
      - {name: urban_area_id, data_type: varchar, description: "{{ doc('urban_area_id') }}"}
      - {name: county_geoid, data_type: varchar, description: "The five-digit identifier of the county."}
      - {name: year, data_type: integer, description: "The target year."}
      - {name: population_group, data_type: varchar, description: "{{ doc('population_group') }}"}
      - {name: population, data_type: bigint, description: "Whole people, which add up to the urbanized area."}
      - {name: share_of_area, data_type: double, description: "The part's share of the area at the base census."}
