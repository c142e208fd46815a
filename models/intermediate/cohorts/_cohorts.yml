models:
  - name: int_population_history
    description: One row per area, observed year and cell that has people.
  - name: int_parent_household_history
    description: One row per launch year, county or state above the areas, year of history and populated cell.
  - name: int_cohort_changes
    description: >-
      One row per launch year, place, cohort and pair of observations. A view, so that the forecast reads it
      a range of places at a time and a national study never holds it whole.
    config: {materialized: view}
  - name: int_cohort_forecasts
    description: One row per launch year, place and cell, with its forecast ratio and difference.
  - name: int_child_woman_ratios
    description: One row per launch year, state, race, year of history and age group born within a step.
  - name: int_child_woman_forecasts
    description: One row per launch year, state, race and age group born within a step.
  - name: int_birth_rates
    description: One row per launch year, state and cell born within a step.
  - name: int_launch_cells
    description: One row per launch year, area and cell, with its people and its rates.
  - name: int_blend_choices
    description: One row per launch year, area and race, with the blend's choice of ratios or differences.
  - name: int_projected_cells
    description: One row per run, area, year and cell, before controls. Run 0 is the published one.
    config: {database: warehouse, schema: compact}
  - name: int_cohort_warnings
    description: One row per kind of borrowed or floored rate behind the published run.
  - name: int_open_age_warnings
    description: One row per state whose open age group grows past what is plausible.
  - name: int_county_cells
    description: One row per county, year and cell, before controls.
    config: {database: warehouse, schema: compact}
  - name: int_runaway_warnings
    description: One row per state with areas that grow more than tenfold before controls.
