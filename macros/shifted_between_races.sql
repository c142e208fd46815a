{# `people` times its race's `factor`, scaled back so that each partition of `keys` keeps its total. #}
{% macro shifted_between_races(people, factor, keys) -%}
    {{ people }} * {{ factor }} * coalesce(
        sum({{ people }}) over (partition by {{ keys }})
        / nullif(sum({{ people }} * {{ factor }}) over (partition by {{ keys }}), 0), 1
    )
{%- endmacro %}
