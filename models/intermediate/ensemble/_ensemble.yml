models:
  - name: int_ensemble_growth
    config: {materialized: ephemeral}
  - name: int_ensemble_evidence
    config: {materialized: view}
  - name: int_ensemble_rates
    config: {materialized: batched_table, meta: {batches: int_areas}}
