models:
  - name: int_backtest_cells
    config: {materialized: ephemeral}
  - name: int_backtest_errors
    config: {materialized: view}
  - name: int_backtest_ages
    config: &batched {materialized: batched_table, meta: {batches: int_backtest_batches}}
  - name: int_backtest_scores
    config: *batched
  - name: int_backtest_races
    config: *batched
  - name: int_backtest_counts
    config: {materialized: view}
