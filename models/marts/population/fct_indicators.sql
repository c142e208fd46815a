-- One row per scenario, county or state, and year.
with

counties as (
    select
        scenario,
        geoid,
        year,
        {{ people_below_each_age() }}
    from {{ ref('fct_county_population') }}
    group by scenario, geoid, year
),

places as (
    select * from counties
    union all by name
    select
        scenario,
        left(geoid, 2) as geoid,
        year,
        {% for bound in range(5, 90, 5) %}
            sum(below_{{ bound }}) as below_{{ bound }},
        {% endfor %}
        sum(population) as population
    from counties
    group by scenario, left(geoid, 2), year
)

select
    scenario,
    geoid,
    year,
    case when length(geoid) = 2 then 'state' else 'county' end as geo_level,
    {{ age_indicators() }}
from places
order by geoid, scenario, year
