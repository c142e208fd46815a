# Written by `cohortcast fetch`. The population is the 2000, 2010 and 2020 censuses, from IPUMS
# NHGIS, on the block groups of 2020.
# `cohortcast init` writes a study that explains every other key.
name: Louisiana by block group
method: ensemble

inputs:
  population: data/nhgis_population_22.zip
  areas: data/CenPop2020_Mean_BG22.txt
  group_quarters: data/nhgis_population_22.zip
  household_population: data/nhgis_households_22.zip
  crosswalk: data/nhgis_bg2010_bg2020_22.zip
  pums_persons: data/pums_2024_csv_pla.zip
  pums_households: data/pums_2024_csv_hla.zip
  tract_puma: data/2020_Census_Tract_to_2020_PUMA.txt
  poverty: data/acs5_2024_b17001_tract_22.json
  income_anchors: data/acs5_2024_b19013_22.json
  boundaries: data/cb_2020_22_bg_500k.zip

  # To hold the block groups to county totals, name them here, such as a county study's exported
  # fct_population or Hauer's SSP county projections (doi.org/10.17605/OSF.IO/9YNFC).
  # controls: controls.csv

reading:
  # List counties here to publish part of a state.
  areas: ["22"]

migration:
  # With a hazard, the displaced pass over places that it will empty.
  avoid_hazard: true
