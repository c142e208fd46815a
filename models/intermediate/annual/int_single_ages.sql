-- One row per scenario, area, year, sex and single age: its people at the steps on either side of the year.
-- The years are joined first, so that a query for one of them reads only its two steps.
with

age_groups as (
    select
        people.scenario,
        people.geoid,
        steps.year,
        steps.step_year,
        cells.sex,
        cells.age as group_age,
        sum(people.household_population + people.group_quarters_population) as population,
        population * case when cells.age = 85 then {{ share_aged_85_to_89() }} else 1 end as in_five_years
    from {{ published_ref('int_scenario_cells') }} as people
    inner join {{ published_ref('int_cells') }} as cells on people.cell_id = cells.cell_id
    inner join {{ published_ref('int_annual_steps') }} as steps on people.year = steps.step_year
    group by people.scenario, people.geoid, steps.year, steps.step_year, cells.sex, cells.age
),

neighbours as (
    select
        *,
        lag(in_five_years, 1, in_five_years) over by_age as younger,
        lead(in_five_years, 1, in_five_years) over by_age as older
    from age_groups
    window by_age as (partition by scenario, geoid, year, step_year, sex order by group_age)
),

-- The harmonic mean of two groups is a slope at which neither can go negative.
slopes as (
    select
        *,
        coalesce(2 * younger * in_five_years / nullif(younger + in_five_years, 0), 0) as first_slope,
        coalesce(2 * older * in_five_years / nullif(older + in_five_years, 0), 0) as last_slope
    from neighbours
),

single_ages as (
    select
        slopes.*,
        weights.age,
        slopes.population * weights.of_people + slopes.first_slope * weights.of_first_slope
        + slopes.last_slope * weights.of_last_slope as people
    from slopes
    inner join {{ published_ref('int_single_age_weights') }} as weights on slopes.group_age = weights.group_age
)

select
    scenario,
    geoid,
    year,
    sex,
    age,
    max(year - step_year) as years_in,
    max(year - step_year) / 5.0 as ahead,
    sum(case when step_year <= year then people else 0 end) as earlier,
    sum(case when step_year >= year then people else 0 end) as later
from single_ages
group by scenario, geoid, year, sex, age
