sources:
  - name: planning
    database: work
    schema: inputs
    description: What a planner adds to the projection.
    tables:
      - name: adjustments
        description: One row per adjustment and scenario that it applies to.
      - name: zones
        description: One row per set of zones, zone and area of the study, with the share of the area that is in the zone.
      - name: zone_polygons
        description: One row per zone that was given as a polygon, as WKB in longitude and latitude.
