{# A ref for published views. It leaves out the database's name, so the view survives a renamed file. #}
{% macro published_ref(model_name) -%}
    {%- set relation = ref(model_name) -%}
    {{ relation if relation is string else relation.include(database=false) }}
{%- endmacro %}
