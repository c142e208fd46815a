{#
    dbt builds a model under a temporary name and swaps it in, for readers of a live warehouse. Nobody reads these
    files during a build, and publishing is a swap of its own, so models are built in place with fewer statements.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {%- set relation = cleared(this.incorporate(type='table')) -%}
    {% call statement('main', language=model['language']) -%}
        {{ create_table_as(false, relation, compiled_code, model['language']) }}
    {%- endcall %}
    {{ return(finished(relation)) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {%- set relation = cleared(this.incorporate(type='view')) -%}
    {% call statement('main') -%}
        {{ get_create_view_as_sql(relation, compiled_code) }}
    {%- endcall %}
    {{ return(finished(relation)) }}
{% endmaterialization %}

{% macro cleared(relation) %}
    {% do run_every_hook(pre_hooks) %}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {{ return(relation) }}
{% endmacro %}

{% macro finished(relation) %}
    {% do describe_in_place(relation) if config.persist_relation_docs() %}
    {% do run_every_hook(post_hooks) %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmacro %}

{# The profile has no transactions, so a hook is neither inside one nor outside. #}
{% macro run_every_hook(hooks) %}
    {% for hook in hooks %}{% do run_query(render(hook.sql)) %}{% endfor %}
{% endmacro %}

{# A mart's contract has checked its columns, so one statement and one write to disk can describe them all. #}
{% macro describe_in_place(relation) %}
    {% call statement('descriptions') -%}
        begin;
        comment on {{ relation.type }} {{ relation }} is {{ duckdb_escape_comment(model.description) }};
        {%- for name, column in model.columns.items() %}
            comment on column {{ relation }}.{{ name }} is {{ duckdb_escape_comment(column.description) }};
        {%- endfor %}
        commit;
    {%- endcall %}
{% endmacro %}

{#
    A table whose query is run once for each `batch` of the model that `meta.batches` names, with that number in
    getvariable('batch'). It is for work that DuckDB spills to disk badly or not at all, such as exact medians.
#}
{% materialization batched_table, adapter='duckdb' %}
    {%- set relation = cleared(this.incorporate(type='table')) -%}
    {%- set batches = 'select coalesce(max(batch), 1) from ' ~ ref(model.config.meta.batches) -%}
    {%- set last = run_query(batches)[0][0] | int -%}
    {% call statement('main') -%}
        set variable batch = 1;
        {{ create_table_as(false, relation, compiled_code) }}
        {%- for batch in range(2, last + 1) %}
            set variable batch = {{ batch }};
            insert into {{ relation }} by name ({{ compiled_code }}
            );
        {%- endfor %}
    {%- endcall %}
    {{ return(finished(relation)) }}
{% endmaterialization %}
