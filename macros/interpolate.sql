{# The straight line through two points, at x. With no second point it stays at the first. #}
{% macro interpolate(x, x0, y0, x1, y1) -%}
    ({{ y0 }} + coalesce(({{ y1 }} - {{ y0 }}) * ({{ x }} - {{ x0 }}) / nullif({{ x1 }} - {{ x0 }}, 0), 0))
{%- endmacro %}
