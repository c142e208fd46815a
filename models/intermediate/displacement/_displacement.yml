models:
  - name: int_county_outliers
    description: One row per county and year whose total is an outlier, up or down.
  - name: int_event_cohort_changes
    description: One row per event, sex and age, with the two variables of the age model.
  - name: int_displacement_fits
    description: One row per sex and age that the study's own events can fit.
  - name: int_displacement_warnings
    description: One row per fallback or doubt in the age model.
