models:
  - name: fct_displacement_events
    description: One row per county and year in which the population fell far below its own trend.
    data_tests:
      - unique_key: {arguments: {columns: [geoid, year]}}
    columns:
      - {name: geoid, data_type: varchar, description: The county.}
      - {name: year, data_type: integer, description: The first year whose total shows the loss.}
      - name: kind
        data_type: varchar
        description: "`level_shift` (lasting), `temporary_change` (fading) or `additive` (one year only)."
      - {name: observed, data_type: double, description: The county's population in that year.}
      - {name: counterfactual, data_type: double, description: Its population without this event.}
      - {name: t_statistic, data_type: double, description: The loss in standard errors. Negative.}
      - {name: relative_change, data_type: double, description: "Observed over counterfactual, minus 1."}
      - name: is_census_year
        data_type: boolean
        description: True in a census year, when the loss may be a correction of the estimates.
      - {name: is_excluded, data_type: boolean, description: True if a setting keeps it out of the age model.}

  - name: fct_displacement_coefficients
    description: >-
      One row per sex and age, with the fit of log(change in the cohort ratio) = a + b h + c h^2,
      where h = log(observed / counterfactual).
    data_tests:
      - unique_key: {arguments: {columns: [sex, age]}}
    columns:
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: integer, description: Lower bound of the age group in the year of the event.}
      - {name: a, data_type: double, description: The intercept.}
      - {name: b, data_type: double, description: "The coefficient of h. Above 1, the group leaves more than most."}
      - {name: c, data_type: double, description: The coefficient of h squared.}
      - {name: r_squared, data_type: double, description: The share of variance explained.}
      - {name: "n", data_type: integer, description: The events in the fit.}
      - {name: adjusted_r_squared, data_type: double, description: R squared adjusted for the three coefficients.}
      - {name: rmse, data_type: double, description: Root mean squared error of the log change.}
      - name: leave_one_out_rmse
        data_type: double
        description: The same error, with each event predicted from a fit to the others.
      - name: leave_one_out_r_squared
        data_type: double
        description: R squared of those predictions. Below 0, they are worse than the mean.
      - name: lowest_h
        data_type: double
        description: The h of the largest loss in the fit. Larger losses take its age pattern.
      - {name: fitted_on, data_type: varchar, description: "`study` for the study's own fit, or `shipped`."}
