{# A change as a share of the larger of its two ends: from -1 to 1, and 0 between two empty ends. #}
{% macro bounded_change(earlier, later) -%}
    coalesce(({{ later }} - {{ earlier }}) / nullif(greatest({{ earlier }}, {{ later }}), 0), 0)
{%- endmacro %}
