{# For places that have people but a null in the first of `columns`, such as a prison with no households: the
   columns of their county, or else of their state. `relation` has scenario, year and the columns of int_places. #}
{% macro borrowed_from_wider_place(relation, columns) -%}
    select
        lacking.scenario,
        lacking.place_id,
        lacking.year,
    {%- for column in columns %}
        arg_max(wider.{{ column }}, -wider.place_id) as {{ column }}{{ ',' if not loop.last }}
    {%- endfor %}
    from (
        select *, unnest([county_id, state_id]) as wider_id
        from {{ relation }}
        where {{ columns[0] }} is null
    ) as lacking
    inner join {{ ref('int_scenario_totals') }} as totals
        on lacking.scenario = totals.scenario and lacking.place_id = totals.place_id and lacking.year = totals.year
    inner join {{ relation }} as wider
        on lacking.scenario = wider.scenario and lacking.wider_id = wider.place_id and lacking.year = wider.year
    where
        totals.household_population + totals.group_quarters_population > 0
        and wider.geo_level in ('county', 'state') and wider.{{ columns[0] }} is not null
    group by all
{%- endmacro %}
