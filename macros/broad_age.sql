{# The youngest age of the band that holds an age group: 0-19, 20-39, 40-64, 65-84 or 85+. #}
{% macro broad_age(age) -%}
    case {% for youngest in (85, 65, 40, 20) %}when {{ age }} >= {{ youngest }} then {{ youngest }} {% endfor %}else 0 end
{%- endmacro %}

{# An age group in words, such as 20-24 or 85+. #}
{% macro age_range(age) -%}
    {{ age }} || if({{ age }} = 85, '+', '-' || {{ age }} + 4)
{%- endmacro %}
