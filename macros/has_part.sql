{# Whether a part's models are in this run. #}
{% macro has_part(part) -%}
    {{ return(part in var('parts', [part])) }}
{%- endmacro %}
