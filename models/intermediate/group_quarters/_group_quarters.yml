models:
  - name: int_group_quarters_years
    description: One row per year up to the launch with group-quarters data.
  - name: int_group_quarters_differences
    description: One row per place in the household table, year and populated cell.
  - name: int_group_quarters_fitted
    description: One row per year, area and cell, for group quarters that the study does not give by cell.
  - name: int_group_quarters
    description: One row per year of group-quarters data, area and cell that has people in group quarters.
  - name: int_history_years
    description: One row per launch year and year of its history.
  - name: int_household_history
    description: One row per launch year, area, year of history and populated cell.
    config: {materialized: view}
  - name: int_group_quarters_warnings
    description: One row per cap, disagreement or borrowed year in the group-quarters data.
