sources:
  - name: urban
    database: work
    schema: inputs
    description: The study's population groups, urban areas and blocks as tidy tables, and their settings.
    tables:
      - name: group_counts
        description: One row per county or urbanized area, year and population group observed.
      - name: group_settings
        description: One row. The target year and the share check.
      - name: urban_county_parts
        description: One row per urban area and county at the base census. The area is null for rural land.
      - name: urban_areas
        description: One row per urban area of the county parts, with its name and its whole land area.
      - name: blocks
        description: One row per block, with its counts and its shape as WKB in longitude and latitude.
      - name: places
        description: One row per city or other place, with its shape.
      - name: block_settings
        description: One row. The density and the distance at which a block merges.
      - name: block_overrides
        description: One row per block that may join only one area, or `none`.
