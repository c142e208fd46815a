{# The part of the open age group that is 85 to 89, rounded from the Census Bureau's 2023 national projection. #}
{% macro share_aged_85_to_89() %}0.6{% endmacro %}

{# One single age's part of a group's people of `kind`, from the columns of int_single_ages and its `weights`. The slope
   between two groups is their harmonic mean, at which no single age of either can go negative. #}
{% macro on_spline(kind) -%}
    {{ kind }} * weights.of_people
    {%- for side, weight in [('younger', 'of_first_slope'), ('older', 'of_last_slope')] %}
        + coalesce(2 * own_{{ kind }} * {{ side }}_{{ kind }} / nullif(own_{{ kind }} + {{ side }}_{{ kind }}, 0), 0)
        * weights.{{ weight }}
    {%- endfor %}
{%- endmacro %}

{#
    The five-yearly totals and intervals of `relation` in every year, by scenario and `keys`.
    `corrections` is a query with the same keys, year and change: what adjustments add to the straight line.
    It is for published views, so it uses nothing that DuckDB 1.4 cannot open.
#}
{% macro in_every_year(relation, keys, corrections=none, labels=[]) -%}
    select
        scenario,
        {{ keys | join(', ') }},
        year,
        {% for label in labels %}{{ label }},{% endfor %}
        people as population,
        greatest(people - below, 0) as lower_80,
        people + above as upper_80,
        is_interpolated
    from (
        select on_line.*, greatest(on_line.population + {{ 'coalesce(corrections.change, 0)' if corrections else 0 }}, 0) as people
        from (
            select
                totals.scenario,
                {% for key in keys + labels %}totals.{{ key }},{% endfor %}
                steps.year,
                sum(steps.weight * totals.population) as population,
                sum(steps.margin_weight * (totals.population - totals.lower_80)) as below,
                sum(steps.margin_weight * (totals.upper_80 - totals.population)) as above,
                bool_or(steps.is_interpolated) as is_interpolated
            from {{ relation }} as totals
            inner join {{ published_ref('int_annual_steps') }} as steps on totals.year = steps.step_year
            group by all
        ) as on_line
        {% if corrections %}left join ({{ corrections }}) as corrections using (scenario, {{ keys | join(', ') }}, year){% endif %}
    ) as corrected
{%- endmacro %}
