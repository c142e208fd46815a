seeds:
  - name: interval_scales
    description: >-
      One row per method, level of study and level of place: the errors that backtests on real data gave it. benchmarks/intervals.py
      writes this file.
    config:
      column_types: {scale: double, drift: double, tested_years: integer}
    columns:
      - {name: scale, description: "The 80th percentile of log error over spread and horizon, in the median launch year."}
      - {name: drift, description: "The share of the method's projected change that did not happen."}
      - {name: tested_years, description: "The longest horizon that was scored."}
