# Two embedded databases: `warehouse` holds what is published, `work` holds inputs and intermediate steps.
cohortcast:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ env_var('COHORTCAST_WORK_DIR', 'target') }}/warehouse.duckdb"
      threads: 2
      # A failed build is thrown away whole, so no step needs to be undone.
      disable_transactions: true
      attach:
        - path: "{{ env_var('COHORTCAST_WORK_DIR', 'target') }}/work.duckdb"
          alias: work
      config_options:
        # BI drivers embed older DuckDB clients, which cannot open the newest file format.
        storage_compatibility_version: v1.0.0
        autoinstall_known_extensions: false
      plugins:
        - module: cohortcast.pipeline.dbt_plugin
          config:
            study: "{{ var('study', '') }}"
