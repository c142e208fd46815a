models:
  - name: int_ensemble_inputs
    description: The ensemble's rates and totals for the projection; empty when no run uses the ensemble.
    config: {materialized: view}
