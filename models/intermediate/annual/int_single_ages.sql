-- One row per scenario, area, year, sex and single age: its people in households at the steps on either side of the
-- year, and its people in group quarters in the year itself.
-- The years are joined first, so that a query for one of them reads only its two steps.
{% set kinds = ['households', 'quarters'] %}
with

age_groups as (
    select
        people.scenario,
        people.geoid,
        steps.year,
        steps.step_year,
        steps.weight,
        cells.sex,
        cells.age as group_age,
        sum(people.household_population) as households,
        {% if has_part('adjustments') %}
            sum(coalesce(adjusted.group_quarters_population, people.group_quarters_population)) as quarters,
        {% else %}
            sum(people.group_quarters_population) as quarters,
        {% endif %}
        case when cells.age = 85 then {{ share_aged_85_to_89() }} else 1 end as share_in_five_years
    from {{ published_ref('int_scenario_cells') }} as people
    inner join {{ published_ref('int_cells') }} as cells on people.cell_id = cells.cell_id
    inner join {{ published_ref('int_annual_steps') }} as steps on people.year = steps.step_year
    {% if has_part('adjustments') %}
        left join {{ published_ref('int_quarters_between_steps') }} as adjusted
            on
                people.scenario = adjusted.scenario and people.area_id = adjusted.area_id
                and steps.year = adjusted.year and people.cell_id = adjusted.cell_id
    {% endif %}
    where people.is_published
    group by people.scenario, people.geoid, steps.year, steps.step_year, steps.weight, cells.sex, cells.age
),

neighbours as (
    select
        *,
        {% for kind in kinds %}
            {{ kind }} * share_in_five_years as own_{{ kind }},
            lag(own_{{ kind }}, 1, own_{{ kind }}) over by_age as younger_{{ kind }},
            lead(own_{{ kind }}, 1, own_{{ kind }}) over by_age as older_{{ kind }}{{ ',' if not loop.last }}
        {% endfor %}
    from age_groups
    window by_age as (partition by scenario, geoid, year, step_year, sex order by group_age)
),

single_ages as (
    select
        neighbours.*,
        weights.age,
        {% for kind in kinds %}
            {{ kind }} * weights.of_people
            + {{ spline_slope('own_' ~ kind, 'younger_' ~ kind) }} * weights.of_first_slope
            + {{ spline_slope('own_' ~ kind, 'older_' ~ kind) }} * weights.of_last_slope
                as in_{{ kind }}{{ ',' if not loop.last }}
        {% endfor %}
    from neighbours
    inner join {{ published_ref('int_single_age_weights') }} as weights on neighbours.group_age = weights.group_age
)

select
    scenario,
    geoid,
    year,
    sex,
    age,
    max(year - step_year) as years_in,
    max(year - step_year) / 5.0 as ahead,
    sum(case when step_year <= year then in_households else 0 end) as earlier,
    sum(case when step_year >= year then in_households else 0 end) as later,
    greatest(sum(weight * in_quarters), 0) as group_quarters_population
from single_ages
group by scenario, geoid, year, sex, age
