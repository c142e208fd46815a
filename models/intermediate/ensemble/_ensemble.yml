models:
  - name: int_ensemble_places
    description: One row per ensemble launch year and place, with the places above it, its size and its mean age.
  - name: int_ensemble_trends
    description: One row per ensemble launch year and place, with its past trend and its recovery from a shock.
  - name: int_ensemble_totals
    description: One row per ensemble launch year, place and step, with its household population.
  - name: int_ensemble_rates
    description: One row per ensemble launch year, area, county or state, and cell, with its people and shrunk ratio.
  - name: int_ensemble_warnings
    description: One row per kind of shock or cap behind a published ensemble.
