seeds:
  - name: b17001_cells
    description: One row per leaf cell of ACS table B17001. Ages 75 and over end at 89, the last year of the last group.
    config:
      column_types: {cell: tinyint, is_poor: boolean, sex: varchar, first_age: tinyint, last_age: tinyint}
