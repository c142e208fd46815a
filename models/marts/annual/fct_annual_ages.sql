-- One row per scenario, area, year from the launch to the horizon, sex and single age.
-- The years are joined first, so that a query for one of them reads only its two steps.
with

age_groups as (
    select
        people.scenario,
        people.geoid,
        steps.year,
        steps.step_year,
        people.sex,
        people.age as group_age,
        sum(people.population) as population,
        sum(people.population) * case when people.age = 85 then {{ share_aged_85_to_89() }} else 1 end as in_five_years
    from {{ published_ref('fct_population') }} as people
    inner join {{ published_ref('int_annual_steps') }} as steps on people.year = steps.step_year
    group by people.scenario, people.geoid, steps.year, steps.step_year, people.sex, people.age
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
),

both_steps as (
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
),

-- A cohort that was born since the earlier step has no start, and is taken to be as large as at its end.
cohort_ends as (
    select
        *,
        (1 - ahead) * earlier + ahead * later as at_same_age,
        lead(later, 5 - years_in) over by_age as at_end,
        coalesce(lag(earlier, years_in) over by_age, at_end) as at_start,
        lead(later - earlier, 5 - years_in) over by_age as change_at_end_age,
        coalesce(lag(later - earlier, years_in) over by_age, change_at_end_age) as change_at_start_age,
        lead(later, 5) over by_age - earlier as change_of_older_cohort,
        coalesce(later - lag(earlier, 5) over by_age, 0) as change_of_younger_cohort
    from both_steps
    window by_age as (partition by scenario, geoid, year, sex order by age)
),

-- Where cohorts change more than the people of each age do, as on a campus, a bulge stays at its age.
changes as (
    select
        *,
        (1 - ahead) * at_start + ahead * at_end as along_cohort,
        pow(at_end - at_start, 2) + pow(change_of_older_cohort, 2) + pow(change_of_younger_cohort, 2) as of_cohorts,
        pow(later - earlier, 2) + pow(change_at_start_age, 2) + pow(change_at_end_age, 2) as of_ages,
        case
            when age = 90 or years_in = 0 then 1
            else coalesce(of_cohorts / nullif(of_cohorts + of_ages, 0), 1)
        end as staying
    from cohort_ends
    where age not between 85 and 89
),

-- The trace of `at_same_age` leaves no place without people to scale.
cohorts as (
    select
        scenario,
        geoid,
        year,
        sex,
        least(age, 85) as age,
        greatest(staying * at_same_age + (1 - staying) * coalesce(along_cohort, 0), 1e-9 * at_same_age, 0) as population
    from changes
),

shares as (
    select
        *,
        coalesce(population / nullif(sum(population) over (partition by scenario, geoid, year), 0), 0) as share
    from cohorts
)

select
    shares.scenario,
    shares.geoid,
    shares.year,
    shares.sex,
    shares.age,
    shares.share * totals.population as population,
    totals.is_interpolated
from shares
inner join {{ published_ref('fct_annual_totals') }} as totals
    on shares.scenario = totals.scenario and shares.geoid = totals.geoid and shares.year = totals.year
