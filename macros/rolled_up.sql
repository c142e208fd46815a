{# The rows of areas in `relation`, with `columns` summed by `keys` to every place that holds them.
   An area holds itself, unless `with_areas` is false. With `published`, only published areas count. #}
{% macro rolled_up(relation, keys, columns, with_areas=true, published=false) -%}
    select
        {% for key in keys %}areas.{{ key }}, {% endfor %}members.place_id,
        {% for column in columns %}sum(areas.{{ column }}) as {{ column }}{{ ', ' if not loop.last }}{% endfor %}
    from {{ relation }} as areas
    inner join {{ ref('int_area_places') }} as members on areas.area_id = members.area_id{{ ' and members.is_published' if published }}
    {% if not with_areas %}where members.place_id != members.area_id{% endif %}
    group by all
{%- endmacro %}
