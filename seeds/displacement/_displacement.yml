seeds:
  - name: shipped_displacement_coefficients
    description: >-
      One row per sex and age: this project's fit to US county events, for studies with no history of their own.
      The columns are those of fct_displacement_coefficients. scripts/write_displacement_seed.py writes it.
    config:
      column_types:
        sex: varchar
        age: tinyint
        a: double
        b: double
        c: double
        r_squared: double
        "n": integer
        adjusted_r_squared: double
        rmse: double
        leave_one_out_rmse: double
        leave_one_out_r_squared: double
        lowest_h: double
