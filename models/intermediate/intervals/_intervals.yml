models:
  - name: int_place_history
    description: One row per launch year, place and year of its history, with its people.
  - name: int_interval_spreads
    description: One row per launch year and place, with the part of its interval's width that its history sets.
