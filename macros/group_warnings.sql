{# One warning per code, type of area and group in `findings`, with its entry of `explanations`. A finding has code
   (or null), area_type, area_id and population_group, and people_moved where that has a meaning. #}
{% macro group_warnings(findings, explanations) -%}
    select
        code,
        area_type || ' ' || population_group as subject,
        format(
            '{:,} area(s){}: {}{}. {}',
            count(*),
            if(count(people_moved) > 0, format(' and {:,} people', round(sum(people_moved))::bigint), ''),
            array_to_string(list_sort(list(area_id))[1:8], ', '),
            if(count(*) > 8, ' and more', ''),
            any_value(explanation)
        ) as message
    from (
        select distinct code, area_type, area_id, population_group, people_moved
        from (select * from {{ findings }} union all by name select null::double as people_moved)
    ) as found
    inner join {{ explanations }} using (code)
    group by code, area_type, population_group
{%- endmacro %}
