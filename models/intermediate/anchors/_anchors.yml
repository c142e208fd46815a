models:
  - name: int_launch_households
    config: {materialized: ephemeral}
  - name: int_unanchored_poverty
    config: {materialized: view}
  - name: int_anchor_shifts
    description: >-
      One row per area and measure. `band_edges` are the positions in the unshifted income bands, from 0 to 16, between
      which each shifted band lies.
    config: {database: warehouse, schema: compact}
  - name: int_income_band_moves
    config: {database: warehouse, schema: compact, materialized: view}
