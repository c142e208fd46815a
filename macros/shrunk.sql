{# An estimate from `evidence` people or events, averaged with `prior`, which counts as `prior_weight` of them. #}
{% macro shrunk(estimate, evidence, prior, prior_weight) -%}
    ({{ prior }} + coalesce(({{ estimate }} - {{ prior }}) * {{ evidence }} / ({{ evidence }} + {{ prior_weight }}), 0))
{%- endmacro %}
