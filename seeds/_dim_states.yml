seeds:
  - name: dim_states
    description: One row per state or territory, whether or not the study has it.
    config:
      database: warehouse
      schema: main
      meta: {key: [state_geoid]}
      persist_docs: {relation: true, columns: true}
      column_types: {state_geoid: varchar, postal_code: varchar, state_name: varchar}
    columns:
      - {name: state_geoid, description: "The two-digit identifier of the state."}
      - {name: postal_code, description: "The state's two-letter postal code."}
      - {name: state_name, description: "The state's name."}
