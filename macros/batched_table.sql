{#
    A table whose query is run once for each `batch` of the model that `meta.batches` names, with that number in
    getvariable('batch'). It is for work that DuckDB spills to disk badly or not at all, such as exact medians.
#}
{% materialization batched_table, adapter='duckdb' %}
    {%- set relation = this.incorporate(type='table') -%}
    {%- set batches = 'select coalesce(max(batch), 1) from ' ~ ref(model.config.meta.batches) -%}
    {%- set last = run_query(batches)[0][0] | int -%}
    {{ run_hooks(pre_hooks) }}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {% call statement('main') -%}
        set variable batch = 1;
        {{ create_table_as(false, relation, compiled_code) }}
        {%- for batch in range(2, last + 1) %}
            set variable batch = {{ batch }};
            insert into {{ relation }} by name ({{ compiled_code }}
            );
        {%- endfor %}
    {%- endcall %}
    {% do persist_docs(relation, model) %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
