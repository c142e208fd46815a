version: 2

seeds:
  - name: county_code_changes
    description: >
      One row per pair of old and new county codes since 1970, for the changes that make or end a county.
      The readers use it to keep a county's history under one code.
    config:
      column_types:
        old_geoid: varchar
        new_geoid: varchar
        kind: varchar
        year: smallint
        description: varchar
    data_tests:
      - unique_key: {arguments: {columns: [old_geoid, new_geoid]}}
    columns:
      - name: old_geoid
        description: The county's code before the change.
      - name: new_geoid
        description: The code after the change, of the county, of the one that took it in, or of one of its parts.
      - name: kind
        description: >
          `rename` (same ground), `merger` (old is part of new), `split` (new is part of old) or `redrawing` (new took
          land from old; they are joined only if the study's population spans the change).
      - name: year
        description: The year in which the change took effect.
      - name: description
        description: The change in words.
