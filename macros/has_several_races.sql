{# A condition: whether the study's population is by race. #}
{% macro has_several_races() -%}
    (select max(race_id) > 0 from {{ ref('int_cells') }})
{%- endmacro %}
