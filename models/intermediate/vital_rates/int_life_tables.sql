-- One row per level of mortality, sex and age group: the share who are alive five years later, and a step later.
-- Age -5 stands for the babies born in those five years.
with

knots as (
    select
        *,
        lead(age) over by_age as next_age,
        lead(death_rate) over by_age as next_rate,
        lead(response) over by_age as next_response
    from {{ ref('mortality_schedule') }}
    window by_age as (partition by sex order by age)
),

death_rates as (
    select
        levels.level,
        knots.sex,
        ages.age,
        exp(
            {{ interpolate('ages.age', 'knots.age', 'ln(knots.death_rate)', 'knots.next_age', 'ln(knots.next_rate)') }}
            - levels.level / 10
            * {{ interpolate('ages.age', 'knots.age', 'knots.response', 'knots.next_age', 'knots.next_response') }}
        ) as death_rate
    from range(111) as ages (age)
    inner join knots on ages.age >= knots.age and ages.age < coalesce(knots.next_age, 111)
    cross join range(-22, 46) as levels (level)
),

years_lived as (
    select
        *,
        exp(death_rate / 2 - sum(death_rate) over (partition by level, sex order by age)) as years
    from death_rates
),

age_groups as (
    select
        lived.level,
        lived.sex,
        bands.age,
        sum(lived.years) filter (lived.age // 5 * 5 - 5 = bands.age or (bands.age = 85 and lived.age >= 90))
        / coalesce(sum(lived.years) filter (least(lived.age // 5 * 5, 85) = bands.age), 5) as survival,
        sum(lived.years) as life_expectancy_of_sex
    from years_lived as lived
    cross join range(-5, 90, 5) as bands (age)
    group by all
),

tables as (
    select
        age_groups.level,
        age_groups.sex,
        age_groups.age,
        age_groups.survival,
        age_groups.survival * if(timeline.step_years = 5, 1, lead(age_groups.survival, 1, age_groups.survival) over (
            partition by age_groups.level, age_groups.sex order by age_groups.age
        )) as step_survival,
        round(avg(age_groups.life_expectancy_of_sex) over (partition by age_groups.level), 6) as life_expectancy
    from age_groups
    cross join {{ source('inputs', 'timeline') }} as timeline
)

select
    *,
    lead(life_expectancy) over by_level - life_expectancy as gap,
    lead(survival) over by_level as next_survival,
    lead(step_survival) over by_level as next_step_survival
from tables
window by_level as (partition by sex, age order by level)
qualify gap is not null
