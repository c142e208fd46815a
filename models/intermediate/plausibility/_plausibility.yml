models:
  - name: int_finding_advice
    config: {materialized: ephemeral}
