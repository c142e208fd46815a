models:
  - name: int_household_history
    config: {materialized: view}
