sources:
  - name: inputs
    database: work
    description: The study's population files as tidy tables, and the runs planned from its settings.
    tables:
      - name: population
        description: One row per area, year, sex, race and age observed. Totals alone have a null sex and age.
      - name: areas
        description: One row per area, or tract above one, whose land or centre is known. Each of them may be null.
      - name: own_areas
        description: One row per area whose id is the user's own and no census geoid, with its county.
      - name: unpublished_areas
        description: One row per area that is projected with its state, but that `reading.areas` does not select.
      - name: partial_states
        description: One row per state of which the population lacks many counties, with how many it holds.
      - name: superseded_population
        description: One row per county, census year and cell. Its people by the estimates that the census replaced.
      - name: estimates
        description: One row per county, year and race. Its people by the Census Bureau's estimates.
      - name: group_quarters
        description: People in group quarters, by cell or as totals.
      - name: superseded_group_quarters
        description: One row per county and census year. Its group quarters by the estimates that the census replaced.
      - name: components
        description: One row per county and whole year to 30 June, with its births and deaths. It may pass the launch.
      - name: household_population
        description: People in households, by area or parent tract.
      - name: controls
        description: The totals that each scenario is raked to.
      - name: observed_totals
        description: Other counts, used only for scoring. A year may have sex and age, race, both or neither.
      - name: timeline
        description: One row. The study's first and launch years, its step, its settings and whether it has ages.
      - name: launches
        description: One row per launch year and each year of history up to it.
      - name: ensemble_launches
        description: One row per year that the ensemble is launched from. Unlike `runs`, no control changes it.
      - name: runs
        description: One row per method and launch year to project. Run 0 is the published one.
      - name: projection_years
        description: One row per published year, from the launch to the horizon.
      - name: variants
        description: One row per variant, with what it changes.
