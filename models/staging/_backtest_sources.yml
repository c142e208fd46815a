sources:
  - name: backtest
    database: work
    schema: inputs
    tables:
      - name: scored_years
        description: One row per backtest launch year and later year that it is scored on.
