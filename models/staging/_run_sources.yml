sources:
  - name: run
    database: work
    schema: inputs
    description: The record of reading the study.
    tables:
      - name: files_read
        description: One row per input file.
      - name: study_settings
        description: One row per setting.
      - name: reading_warnings
        description: One row per repair or fallback made while reading.
