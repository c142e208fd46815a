-- One row per scenario, area, year from the launch to the horizon, sex and single age.
-- People in households follow their cohorts. Group quarters keep their ages, and are added afterwards.
with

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
    from {{ published_ref('int_single_ages') }}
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
        group_quarters_population,
        greatest(staying * at_same_age + (1 - staying) * coalesce(along_cohort, 0), 1e-9 * at_same_age, 0) as people
    from changes
),

shares as (
    select
        *,
        coalesce(people / nullif(sum(people) over area_and_year, 0), 0) as share_of_households,
        sum(group_quarters_population) over area_and_year as all_group_quarters
    from cohorts
    window area_and_year as (partition by scenario, geoid, year)
)

select
    shares.scenario,
    shares.geoid,
    shares.year,
    shares.sex,
    shares.age,
    shares.share_of_households * greatest(totals.population - shares.all_group_quarters, 0)
    + shares.group_quarters_population as population,
    totals.is_interpolated
from shares
inner join {{ published_ref('fct_annual_totals') }} as totals
    on shares.scenario = totals.scenario and shares.geoid = totals.geoid and shares.year = totals.year
