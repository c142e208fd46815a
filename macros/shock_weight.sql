{# How far a county's loss counts as a shock and not a trend: 0 for an ordinary change, rising to 1. #}
{% macro shock_weight(change) -%}
    least(greatest(
        (-({{ change }}) - {{ ensemble_constant('shock_from') }})
        / ({{ ensemble_constant('shock_to') }} - {{ ensemble_constant('shock_from') }}), 0
    ), 1)
{%- endmacro %}
