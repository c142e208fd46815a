# Written by `make generated` from src/cohortcast/parts.py and the folders of models. Do not edit.
# `cohortcast build` lists the study's parts in the `parts` variable. Without the variable every part runs, and
# those that have no inputs give empty tables.
name: cohortcast
version: 0.2.0
profile: cohortcast
model-paths:
- models
- python_models
clean-targets:
- target
- logs
flags:
  send_anonymous_usage_stats: false
on-run-start:
- "{{ load_study() }}"
vars:
  warning_models:
    population:
    - wrn_census_corrections
    - wrn_cohort_rates
    - wrn_controls_missing
    - wrn_controls_strained
    - wrn_group_quarters_totals
    - wrn_group_quarters_years
    - wrn_household_tables
    - wrn_old_age_ratios
    - wrn_open_age
    - wrn_partial_states
    - wrn_plausibility
    - wrn_race_coding
    - wrn_runaway_areas
    ensemble:
    - wrn_ensemble_trends
    - wrn_unlocated_areas
    - wrn_vital_rates
    adjustments:
    - wrn_adjustments
    backtest:
    - wrn_unscored_places
    income:
    - wrn_income_borrowing
    poverty:
    - wrn_poverty_borrowing
    anchors:
    - wrn_anchors
    displacement:
    - wrn_age_model
    migration:
    - wrn_avoided_counties
    - wrn_destinations
    - wrn_displaced_again
    - wrn_hazards_and_flows
    - wrn_newcomer_rates
    groups:
    - wrn_county_splits
    - wrn_group_trends
    - wrn_urban_parts
    blocks:
    - wrn_blocks
models:
  cohortcast:
    +database: work
    +schema: intermediate
    +materialized: table
    staging:
      +schema: staging
      +materialized: view
      population: &population
        +tags: population
        +enabled: "{{ ('population' in var('parts', ['population'])) | as_bool }}"
      income: &income
        +tags: income
        +enabled: "{{ ('income' in var('parts', ['income'])) | as_bool }}"
      displacement: &displacement
        +tags: displacement
        +enabled: "{{ ('displacement' in var('parts', ['displacement'])) | as_bool }}"
      migration: &migration
        +tags: migration
        +enabled: "{{ ('migration' in var('parts', ['migration'])) | as_bool }}"
      groups: &groups
        +tags: groups
        +enabled: "{{ ('groups' in var('parts', ['groups'])) | as_bool }}"
      blocks: &blocks
        +tags: blocks
        +enabled: "{{ ('blocks' in var('parts', ['blocks'])) | as_bool }}"
    intermediate:
      geography: *population
      group_quarters: *population
      corrections: *population
      cohorts: *population
      controls: *population
      intervals: *population
      plausibility: *population
      annual: *population
      ensemble: &ensemble
        +tags: ensemble
        +enabled: "{{ ('ensemble' in var('parts', ['ensemble'])) | as_bool }}"
      components: *ensemble
      small_areas: *ensemble
      vital_rates: &vital_rates
        +tags: vital_rates
        +enabled: "{{ ('vital_rates' in var('parts', ['vital_rates'])) | as_bool }}"
      adjustments: &adjustments
        +tags: adjustments
        +enabled: "{{ ('adjustments' in var('parts', ['adjustments'])) | as_bool }}"
      backtest: &backtest
        +tags: backtest
        +enabled: "{{ ('backtest' in var('parts', ['backtest'])) | as_bool }}"
      income: *income
      poverty: &poverty
        +tags: poverty
        +enabled: "{{ ('poverty' in var('parts', ['poverty'])) | as_bool }}"
      anchors: &anchors
        +tags: anchors
        +enabled: "{{ ('anchors' in var('parts', ['anchors'])) | as_bool }}"
      displacement: *displacement
      migration: *migration
      groups: *groups
      blocks: *blocks
      zones: &zones
        +tags: zones
        +enabled: "{{ ('zones' in var('parts', ['zones'])) | as_bool }}"
    marts:
      +database: warehouse
      +schema: main
      +contract:
        enforced: true
      +persist_docs:
        relation: true
        columns: true
      population: *population
      corrections: *population
      plausibility: *population
      annual: *population
      small_areas: *ensemble
      adjustments: *adjustments
      backtest: *backtest
      income: *income
      poverty: *poverty
      anchors: *anchors
      displacement: *displacement
      migration: *migration
      groups: *groups
      blocks: *blocks
      boundaries: &boundaries
        +tags: boundaries
        +enabled: "{{ ('boundaries' in var('parts', ['boundaries'])) | as_bool }}"
      zones: *zones
    warnings:
      +materialized: ephemeral
      geography: *population
      group_quarters: *population
      corrections: *population
      cohorts: *population
      controls: *population
      plausibility: *population
      ensemble: *ensemble
      components: *ensemble
      small_areas: *ensemble
      adjustments: *adjustments
      backtest: *backtest
      income: *income
      poverty: *poverty
      anchors: *anchors
      displacement: *displacement
      migration: *migration
      groups: *groups
      blocks: *blocks
    group_quarters: *population
    cohorts: *population
    components: *ensemble
    small_areas: *ensemble
    adjustments: *adjustments
    anchors: *anchors
    displacement: *displacement
    migration: *migration
    blocks: *blocks
    boundaries: *boundaries
    zones: *zones
seeds:
  cohortcast:
    +database: work
    +schema: seeds
    population: *population
    ensemble: *ensemble
    vital_rates: *vital_rates
    income: *income
    poverty: *poverty
    displacement: *displacement
data_tests:
  cohortcast:
    singular:
      population: *population
      annual: *population
      ensemble: *ensemble
      adjustments: *adjustments
      backtest: *backtest
      income: *income
      poverty: *poverty
      anchors: *anchors
      migration: *migration
      groups: *groups
      blocks: *blocks
      zones: *zones
