-- One row per ensemble launch year and county: its life expectancy at the launch. With components it is that of the
-- life table which gives the observed deaths, and otherwise that of its cohorts' past survival.
{% set lowest, highest = 60, 95 %}
with

observed as (
    select
        launch_year,
        county_id,
        avg(events) filter (kind = 'births') as births_a_year,
        avg(events) filter (kind = 'deaths') as deaths_a_year,
        sum(events) filter (kind = 'deaths') as deaths
    from {{ ref('int_observed_components') }}
    group by all
    having deaths is not null
),

at_risk as (
    select
        launch_year,
        county_id,
        sex,
        age,
        sum(people_for_deaths) as people
    from {{ ref('int_county_evidence') }}
    group by all
    union all
    select
        launch_year,
        county_id,
        unnest(['female', 'male']) as sex,
        -5 as age,
        5 * births_a_year / 2 as people
    from observed
),

trials as (
    select
        observed.launch_year,
        observed.county_id,
        observed.deaths,
        tables.life_expectancy,
        max(observed.deaths_a_year) - sum(at_risk.people * (1 - tables.survival)) / 5 as excess_deaths
    from observed
    inner join at_risk on observed.launch_year = at_risk.launch_year and observed.county_id = at_risk.county_id
    inner join {{ ref('int_life_tables') }} as tables on at_risk.sex = tables.sex and at_risk.age = tables.age
    group by all
),

fits as (
    select
        launch_year,
        county_id,
        deaths,
        {{ life_expectancy_at_zero('excess_deaths') }} as fitted,
        least(greatest(fitted, {{ lowest }}), {{ highest }}) as bounded
    from trials
    group by launch_year, county_id, deaths
)

select
    past.launch_year,
    past.county_id,
    past.years_before_launch,
    {{ shrunk('fits.bounded', 'fits.deaths', 'past.life_expectancy', 20) }} as life_expectancy,
    coalesce(fits.bounded != fits.fitted, past.is_capped) as is_capped
from {{ ref('int_past_mortality') }} as past
left join fits on past.launch_year = fits.launch_year and past.county_id = fits.county_id
