{# The people of a published mart of areas, by scenario, zone, year and `keys`. #}
{% macro summed_by_zone(relation, keys) -%}
    select
        people.scenario,
        zones.zone_set,
        zones.zone,
        people.year,
        {% for key in keys %}people.{{ key }},{% endfor %}
        sum(zones.share * people.population) as population
    from {{ relation }} as people
    inner join {{ published_ref('dim_zone_areas') }} as zones on people.geoid = zones.geoid
    group by all
{%- endmacro %}
