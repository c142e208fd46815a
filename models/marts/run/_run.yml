models:
  - name: run_warnings
    description: One row per fallback, cap or repair that the run made, and per grave finding of its plausibility checks.
    config: {meta: {key: [code, subject, message]}}
    columns:
      - {name: code, data_type: varchar, description: "The kind of warning."}
      - {name: subject, data_type: varchar, description: "The place, year, file or setting that it concerns."}
      - {name: message, data_type: varchar, description: "What happened, and what the run did about it or what you can do."}
      - {name: rank, data_type: integer, description: "Of a plausibility finding, 1 the gravest; it may skip numbers. Null for any other warning."}

  - name: run_inputs
    description: One row per file that the run read.
    config: {meta: {key: [input_name, file_name]}}
    columns:
      - {name: input_name, data_type: varchar, description: "The key under `inputs` in the study file."}
      - {name: file_name, data_type: varchar, description: "The file's path, relative to the study file."}
      - {name: file_format, data_type: varchar, description: "The format that the file was recognised as."}
      - {name: checksum, data_type: varchar, description: "SHA-256 of the file."}
      - {name: row_count, data_type: bigint, description: "Rows read from the file."}

  - name: run_settings
    description: One row per setting of the run, with defaults, the product version and the format version.
    data_tests:
      - unique_key: {arguments: {columns: [setting]}}
    columns:
      - {name: setting, data_type: varchar, description: "The study key, with dots between levels."}
      - {name: value, data_type: varchar, description: "Its value as text. Lists are JSON."}

  - name: dim_counties
    description: >
      One row per county that has a name, whether or not the study has it, such as those that receive migrants. A
      synthetic study has only the names that its own files give.
    config: {meta: {key: [county_geoid]}}
    columns:
      - {name: county_geoid, data_type: varchar, description: "The five-digit identifier of the county."}
      - {name: county_name, data_type: varchar, description: "Such as `Orleans Parish`."}
      - {name: county_label, data_type: varchar, description: "Its name, then its state's."}
      - {name: state_geoid, data_type: varchar, description: "The two-digit identifier of the state."}
