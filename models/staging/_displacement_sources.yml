sources:
  - name: displacement
    database: work
    schema: inputs
    description: Annual county series, and the settings of the search for events.
    tables:
      - name: county_totals
        description: One row per county and year that lies in an unbroken run long enough to search.
      - name: county_history
        description: One row per county, year, sex, race and age.
      - name: event_search
        description: One row. The threshold and the first year of an event.
      - name: event_exclusions
        description: Events to keep out of the age model. A null matches every county, or every year.
