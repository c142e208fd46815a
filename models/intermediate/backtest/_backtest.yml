models:
  - name: int_backtest_observed
    description: One row per backtest launch year, scored year and place that was observed whole.
  - name: int_backtest_totals
    description: One row per backtest run, scored year and observed place, with its total and interval.
  - name: int_backtest_cells
    description: One row per backtest run, year observed by age, place and cell.
    config: {materialized: view}
  - name: int_backtest_errors
    description: One row per backtest run, year, place, measure and thing compared.
  - name: int_backtest_warnings
    description: One row per scored year and level at which some places could not be scored.
