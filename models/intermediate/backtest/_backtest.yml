models:
  - name: int_backtest_cells
    config: {materialized: view}
