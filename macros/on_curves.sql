{# The rows of `relation`, with each of `columns` read off its curve at `value`. `curves` has a row for each model, term
   and knot. A curve runs straight between its knots, and level beyond them. #}
{% macro on_curves(relation, curves, columns) -%}
    select
        terms.*,
    {%- for column in columns %}
        {{ interpolate(
            'greatest(terms.value, knots.knot)', 'knots.knot', 'knots.' ~ column, 'knots.next_knot', 'knots.next_' ~ column
        ) }} as {{ column }},
    {%- endfor %}
        terms.value < knots.knot or knots.next_knot is null as is_beyond_knots
    from {{ relation }} as terms
    inner join (
        select
            *,
            {% for column in columns %}lead({{ column }}) over curve as next_{{ column }}, {% endfor %}
            lead(knot) over curve as next_knot,
            if(lag(knot) over curve is null, '-inf'::double, knot) as lowest_value
        from {{ curves }}
        window curve as (partition by model, term order by knot)
    ) as knots
        on
            terms.model = knots.model and terms.term = knots.term
            and terms.value >= knots.lowest_value and terms.value < coalesce(knots.next_knot, 'inf'::double)
{%- endmacro %}
