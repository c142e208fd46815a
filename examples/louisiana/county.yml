# Written by `cohortcast fetch`. The population is the Census Bureau's county estimates, every year
# from 2000 to 2025.
# Table B17001 needs CENSUS_API_KEY, which is not set, so poverty rates come from PUMS.
# `cohortcast init` writes a study that explains every other key.
name: Louisiana by county
method: ensemble

inputs:
  population:
    - data/co-est00int-alldata-22.csv
    - data/cc-est2020int-alldata-22.csv
    - data/cc-est2025-alldata-22.csv
  group_quarters:
    - data/co-est2020-alldata.csv
    - data/co-est2025-alldata.csv
  components:
    - data/co-est2020-alldata.csv
    - data/co-est2025-alldata.csv
  pums_persons: data/pums_2024_csv_pla.zip
  pums_households: data/pums_2024_csv_hla.zip
  tract_puma: data/2020_Census_Tract_to_2020_PUMA.txt
  boundaries: data/cb_2019_us_county_500k.zip

  # To hold the projection to other totals, name them here, such as Hauer's SSP county projections
  # (doi.org/10.17605/OSF.IO/9YNFC).
  # controls: controls.csv

reading:
  # List counties here to publish part of a state.
  areas: ["22"]

migration:
  # With a hazard, the displaced pass over places that it will empty.
  avoid_hazard: true
