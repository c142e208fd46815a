{# The rows of areas in `relation`, with `columns` summed by `keys` to every place that holds them. #}
{% macro rolled_up(relation, keys, columns) -%}
    select
        {% for key in keys %}areas.{{ key }}, {% endfor %}members.place_id,
        {% for column in columns %}sum(areas.{{ column }}) as {{ column }}{{ ', ' if not loop.last }}{% endfor %}
    from {{ relation }} as areas
    inner join {{ ref('int_area_places') }} as members on areas.area_id = members.area_id
    group by all
{%- endmacro %}
