models:
  - name: fct_urban_blocks
    description: One row per block, with the urbanized area that it is in or joins.
    data_tests:
      - unique_key: {arguments: {columns: [geoid]}}
    columns:
      - {name: geoid, data_type: varchar, description: "{{ doc('block_geoid') }}"}
      - {name: urban_area_id, data_type: varchar, description: "{{ doc('urban_area_id') }}"}
      - {name: population, data_type: double, description: "{{ doc('block_population') }}"}
      - {name: density, data_type: double, description: "People per square mile of land. Null for a block with none."}
      - {name: merge_round, data_type: integer, description: "{{ doc('merge_round') }}"}
      - {name: base_population, data_type: double, description: "People at the base census."}
      - {name: land_area_sqmi, data_type: double, description: "Square miles of land, or else of the whole polygon."}
      - {name: is_contested, data_type: boolean, description: "True if it is in fct_urban_contested_blocks."}

  - name: fct_urban_contested_blocks
    description: One row per block that more than one urbanized area had reached when it merged, for review.
    config: {meta: {key: [geoid]}}
    columns:
      - {name: geoid, data_type: varchar, description: "{{ doc('block_geoid') }}"}
      - {name: urban_area_id, data_type: varchar, description: "The urbanized area that the block joined."}
      - {name: reached_by, data_type: varchar, description: "The areas that reached it, with commas between."}
      - name: decided_by
        data_type: varchar
        description: "`override`, `place`, `nearest`, `longest_border` or `lowest_id`."
      - {name: merge_round, data_type: integer, description: "{{ doc('merge_round') }}"}
      - {name: population, data_type: double, description: "{{ doc('block_population') }}"}

  - name: fct_urban_areas
    description: One row per urbanized area that has blocks in the study, which may be only part of it.
    config: {meta: {key: [urban_area_id]}}
    columns:
      - {name: urban_area_id, data_type: varchar, description: "{{ doc('urban_area_id') }}"}
      - {name: blocks, data_type: bigint, description: "The study's blocks in the area, merged ones included."}
      - {name: population, data_type: double, description: "Current people in those blocks."}
      - {name: land_area_sqmi, data_type: double, description: "Square miles of land in those blocks."}
      - {name: merged_blocks, data_type: bigint, description: "Blocks that the area gained."}
      - {name: merged_population, data_type: double, description: "Current people in the blocks gained."}
      - {name: merged_land_area_sqmi, data_type: double, description: "Square miles of land gained."}
      - {name: merge_rounds, data_type: integer, description: "The last round in which the area grew."}
      - {name: area_name, data_type: varchar, description: "{{ doc('urban_area_name') }}"}
      - name: whole_land_area_sqmi
        data_type: double
        description: The whole area's land in the Census relationship file, plus the land gained.
