{#
    Raking, for every scenario:  households = baseline x the factor of its county, year and control group + additions.
    `baseline` has county_id, year and group_id, and one row per `keys`. `columns` are its counts of people, or anything
    in proportion to those in households; `additions` has the same columns. No factor changes group quarters.
    An adjustment's addition may be negative, and where it takes everyone away, rounding must not leave a trace.
#}
{% macro raked(baseline, keys, columns=none, additions=none, factors=none) -%}
    {%- set columns = columns or ['household_population', 'group_quarters_population'] -%}
    select
        baseline.* exclude ({{ columns | join(', ') }}),
    {%- for column in columns %}
        {%- set scaled = 'baseline.' ~ column ~ (' * factors.factor' if column != 'group_quarters_population') %}
        case
            when additions.{{ column }} is null then {{ scaled }}
            when {{ scaled }} + additions.{{ column }} > -1e-12 * additions.{{ column }} then {{ scaled }} + additions.{{ column }}
            else 0
        end as {{ column }},
    {%- endfor %}
        factors.scenario,
        factors.is_interpolated
    from {{ baseline }} as baseline
    inner join {{ factors or published_ref('int_scenario_factors') }} as factors
        on
            baseline.county_id = factors.county_id and baseline.year = factors.year
            and baseline.group_id = factors.group_id
    left join (
        select scenario, {{ keys | join(', ') }}{% for column in columns %}, sum({{ column }}) as {{ column }}{% endfor %}
        from {{ additions or published_ref('int_scenario_additions') }}
        group by all
    ) as additions
        on factors.scenario = additions.scenario{% for key in keys %} and baseline.{{ key }} = additions.{{ key }}{% endfor %}
{%- endmacro %}
