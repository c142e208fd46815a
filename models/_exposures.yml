# What reads the marts. Each exposure is switched on with its part.
exposures:
  - name: run_record
    label: "Report: warnings, inputs and settings"
    type: dashboard
    description: The end of every report.html, and the summary that `cohortcast build` prints.
    owner: &owner {name: cohortcast}
    depends_on: [ref('run_warnings'), ref('run_inputs'), ref('run_settings'), ref('dim_states')]

  - name: population_report
    label: "Report: population"
    type: dashboard
    description: Headline figures, history and projection, pyramids and the look-up of small areas.
    owner: *owner
    config: {enabled: "{{ ('population' in var('parts', ['population'])) | as_bool }}"}
    depends_on:
      - ref('fct_population_totals')
      - ref('fct_population_history')
      - ref('fct_county_population')
      - ref('fct_indicators')
      - ref('fct_components')
      - ref('fct_plausibility_findings')
      - ref('dim_places')
      - ref('dim_scenarios')
      - ref('dim_ages')

  - name: maps
    label: The report's map and the GeoPackage
    type: application
    description: The map of change, and `cohortcast export --format gpkg` for QGIS and ArcGIS.
    owner: *owner
    config: {enabled: "{{ ('boundaries' in var('parts', ['boundaries'])) | as_bool }}"}
    depends_on: [ref('dim_shapes'), ref('dim_places'), ref('fct_population_totals')]

  - name: income_report
    label: "Report: income"
    type: dashboard
    description: Median household income and the number of households.
    owner: *owner
    config: {enabled: "{{ ('income' in var('parts', ['income'])) | as_bool }}"}
    depends_on: [ref('fct_income')]

  - name: poverty_report
    label: "Report: poverty"
    type: dashboard
    description: The poverty rate and the people in poverty.
    owner: *owner
    config: {enabled: "{{ ('poverty' in var('parts', ['poverty'])) | as_bool }}"}
    depends_on: [ref('fct_poverty')]

  - name: migration_report
    label: "Report: displacement"
    type: dashboard
    description: Who leaves under each hazard, and where they go.
    owner: *owner
    config: {enabled: "{{ ('migration' in var('parts', ['migration'])) | as_bool }}"}
    depends_on: [ref('fct_displaced_totals'), ref('fct_migration_flows'), ref('fct_migrants')]

  - name: displacement_report
    label: "Report: past displacement"
    type: dashboard
    description: The largest sudden losses, and the ages that left.
    owner: *owner
    config: {enabled: "{{ ('displacement' in var('parts', ['displacement'])) | as_bool }}"}
    depends_on: [ref('fct_displacement_events'), ref('fct_displacement_coefficients')]

  - name: groups_report
    label: "Report: urbanized areas"
    type: dashboard
    description: Senior, disabled and low-income people in the target year.
    owner: *owner
    config: {enabled: "{{ ('groups' in var('parts', ['groups'])) | as_bool }}"}
    depends_on: [ref('fct_group_projections'), ref('fct_group_history')]

  - name: blocks_report
    label: "Report: urban growth"
    type: dashboard
    description: The blocks that each urbanized area gains.
    owner: *owner
    config: {enabled: "{{ ('blocks' in var('parts', ['blocks'])) | as_bool }}"}
    depends_on: [ref('fct_urban_areas'), ref('fct_urban_contested_blocks')]

  - name: backtest_report
    label: "Report: accuracy"
    type: dashboard
    description: Each method's error beside that of assuming no change.
    owner: *owner
    config: {enabled: "{{ ('backtest' in var('parts', ['backtest'])) | as_bool }}"}
    depends_on: [ref('fct_backtest')]

  - name: zones_report
    label: "Report: zones"
    type: dashboard
    description: Zones in the look-up and on the map, with their single ages.
    owner: *owner
    config: {enabled: "{{ ('zones' in var('parts', ['zones'])) | as_bool }}"}
    depends_on: [ref('fct_zone_totals'), ref('fct_zone_annual_ages'), ref('dim_zone_areas'), ref('dim_zone_shapes')]

  - name: adjustments_report
    label: "Report: adjustments"
    type: dashboard
    description: What each adjustment changed, in the look-up.
    owner: *owner
    config: {enabled: "{{ ('adjustments' in var('parts', ['adjustments'])) | as_bool }}"}
    depends_on: [ref('fct_adjustments'), ref('fct_adjusted_totals')]
