-- One row per scenario, area, year, sex and single age: its people in households at the steps on either side of the
-- year, and its people in group quarters in the year itself.
-- The years are joined first, so that a query for one of them reads only its two steps.
with

adjusted as (
    {% if has_part('adjustments') %}
        select * from {{ published_ref('int_quarters_between_steps') }}
    {% else %}
        select
            null::varchar as scenario,
            null::integer as area_id,
            null::smallint as year,
            null::smallint as cell_id,
            null::double as group_quarters_population
    {% endif %}
),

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
        sum(coalesce(adjusted.group_quarters_population, people.group_quarters_population)) as quarters,
        case when cells.age = 85 then {{ share_aged_85_to_89() }} else 1 end as share_in_five_years
    from {{ published_ref('int_scenario_cells') }} as people
    inner join {{ published_ref('int_cells') }} as cells on people.cell_id = cells.cell_id
    inner join {{ published_ref('int_annual_steps') }} as steps on people.year = steps.step_year
    left join adjusted
        on
            people.scenario = adjusted.scenario and people.area_id = adjusted.area_id
            and steps.year = adjusted.year and people.cell_id = adjusted.cell_id
    where people.is_published
    group by people.scenario, people.geoid, steps.year, steps.step_year, steps.weight, cells.sex, cells.age
),

neighbours as (
    select
        *,
        households * share_in_five_years as own_households,
        lag(own_households, 1, own_households) over by_age as younger_households,
        lead(own_households, 1, own_households) over by_age as older_households,
        quarters * share_in_five_years as own_quarters,
        lag(own_quarters, 1, own_quarters) over by_age as younger_quarters,
        lead(own_quarters, 1, own_quarters) over by_age as older_quarters
    from age_groups
    window by_age as (partition by scenario, geoid, year, step_year, sex order by group_age)
),

single_ages as (
    select
        neighbours.*,
        weights.age,
        {{ on_spline('households') }} as in_households,
        {{ on_spline('quarters') }} as in_quarters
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
