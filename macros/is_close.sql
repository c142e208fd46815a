{# Whether two counts of people agree, up to floating-point error in long sums. #}
{% macro is_close(left_side, right_side) -%}
    (abs({{ left_side }} - {{ right_side }}) <= 1e-6 + 1e-10 * abs({{ right_side }}))
{%- endmacro %}
