sources:
  - name: migration
    database: work
    schema: inputs
    description: The study's hazards, its migration flows and its assumptions about them.
    tables:
      - name: hazard
        description: One row per hazard, place and year after the launch, with a share or a depth.
      - name: depth_to_share
        description: The points of the user's curve.
      - name: migration_flows
        description: >-
          People by origin county, destination and year. `kind` is `move` (to another county), `stay`, or
          `all_leavers` (the IRS's total, which includes remainders and moves abroad).
      - name: migration_settings
        description: One row. The share of leavers who stay in their own county, and whether they avoid the hazard.
