-- Single ages are never negative. They add up to their five-year groups at a step, and to the year's total always.
-- The views repeat one formula for every area and year, so the test reads one area's first two steps.
{% set query %}
    select
        coalesce(arg_max(geoid, (population, geoid)) filter (geo_level = (from {{ ref('int_areas') }} select min(geo_level))), ''),
        coalesce(min(year) + 5, 0)
    from {{ ref('fct_population_totals') }}
    semi join {{ source('inputs', 'timeline') }} on year = launch_year
{% endset %}
{% set geoid, last_year = run_query(query)[0] if execute is true else ('', 0) %}
{% set chosen = "geoid = '%s' and year <= %d" % (geoid | replace("'", "''"), last_year) %}
with

ages as materialized (
    select * from {{ ref('fct_annual_ages') }}
    where {{ chosen }}
),

totals as (
    select * from {{ ref('fct_annual_totals') }}
    where {{ chosen }}
),

age_groups as (
    select
        ages.scenario,
        year,
        ages.sex,
        ages.age // 5 * 5 as age,
        ages.population
    from ages
    semi join {{ source('inputs', 'projection_years') }} using (year)
    union all
    select
        scenario,
        year,
        sex,
        age,
        -population as population
    from {{ ref('fct_population') }}
    where {{ chosen }}
)

select
    scenario,
    year
from age_groups
group by scenario, year, sex, age
having not coalesce(abs(sum(population)) <= 1e-6 + 1e-10 * sum(abs(population)), false)
union all
select
    scenario,
    year
from ages
inner join totals using (scenario, geoid, year)
group by scenario, year, totals.population
having not coalesce(min(ages.population) >= 0 and {{ is_close('sum(ages.population)', 'totals.population') }}, false)
