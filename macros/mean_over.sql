{# The weighted mean of `value` over a window, or null where nothing has both a value and a weight. #}
{% macro mean_over(value, weight, window) -%}
    (
        sum(({{ value }}) * ({{ weight }})) over {{ window }}
        / nullif(sum(if(({{ value }}) is null, 0, {{ weight }})) over {{ window }}, 0)
    )
{%- endmacro %}
