seeds:
  - name: area_growth_curves
    description: One row per model, term and knot of small areas' growth. benchmarks/small_areas.py writes this file.
    config:
      column_types: {knot: double, height: double}
    columns:
      - {name: height, description: "What the term adds to the log of a place's share of its parent in a decade."}

  - name: area_error_curves
    description: One row per level, term and knot of small areas' intervals. benchmarks/small_areas.py writes this file.
    config:
      column_types: {knot: double, below: double, above: double}
    columns:
      - {name: below, description: "What the term adds to the log of the 80% interval's lower margin after a decade."}
      - {name: above, description: "The same for the upper margin."}
