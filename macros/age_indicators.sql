{# Aggregates over rows of `age` and `population`: the people below each age bound, as below_5 ... below_85. #}
{% macro people_below_each_age() %}
    {% for bound in range(5, 90, 5) %}
        sum(case when age < {{ bound }} then population else 0 end) as below_{{ bound }},
    {% endfor %}
    sum(population) as population
{%- endmacro %}

{# The indicator columns, from rows of scenario, geoid, year and people_below_each_age(). #}
{% macro age_indicators() %}
    {%- set launch = 'first_value(population) over (partition by scenario, geoid order by year)' %}
    population,
    case
        when population <= 0 then null
        when below_5 >= population / 2 then 5 * (population / 2) / below_5
        {% for age in range(5, 85, 5) %}
            when below_{{ age + 5 }} >= population / 2
                then {{ age }} + 5 * (population / 2 - below_{{ age }}) / (below_{{ age + 5 }} - below_{{ age }})
        {% endfor %}
        else 85
    end as median_age,
    below_15 / nullif(population, 0) as share_under_15,
    1 - below_65 / nullif(population, 0) as share_65_and_over,
    100 * (below_15 + population - below_65) / nullif(below_65 - below_15, 0) as dependency_ratio,
    population - {{ launch }} as change_since_launch,
    100 * (population / nullif({{ launch }}, 0) - 1) as percent_change_since_launch
{%- endmacro %}
