-- One row per event, sex and age: the log of its five-year cohort ratio over that of the year before.
with

events as (
    select * from {{ ref('int_displacement_events') }}
    where not is_excluded
),

history as (
    select
        geoid,
        year,
        sex,
        age,
        sum(population) as population
    from {{ ref('stg_county_history') }}
    where geoid in (select events.geoid from events)
    group by all
),

-- Children under five have no cohort five years before, so theirs is the women who were then 15 to 49.
cohorts as (
    select
        geoid,
        year + 5 as year,
        sex,
        least(age + 5, 85) as age,
        sum(population) as population
    from history
    group by all
    union all
    select
        history.geoid,
        history.year + 5 as year,
        sexes.sex,
        0 as age,
        sum(history.population) as population
    from history
    cross join (values ('female'), ('male')) as sexes (sex)
    where history.sex = 'female' and history.age between 15 and 45
    group by all
),

ratios as (
    select
        history.geoid,
        history.year,
        history.sex,
        history.age,
        history.population / cohorts.population as ratio
    from history
    inner join cohorts
        on
            history.geoid = cohorts.geoid and history.year = cohorts.year
            and history.sex = cohorts.sex and history.age = cohorts.age
    where history.population > 0 and cohorts.population > 0
)

select
    events.geoid,
    events.year,
    ratios.sex,
    ratios.age,
    ln(events.observed / events.counterfactual) as h,
    ln(ratios.ratio / year_before.ratio) as log_change
from events
inner join ratios on events.geoid = ratios.geoid and events.year = ratios.year
inner join ratios as year_before
    on
        ratios.geoid = year_before.geoid and ratios.year - 1 = year_before.year
        and ratios.sex = year_before.sex and ratios.age = year_before.age
