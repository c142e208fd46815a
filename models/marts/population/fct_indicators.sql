-- One row per scenario, county or state, and year.
with

counties as (
    select
        scenario,
        geoid,
        state_geoid,
        year,
        {{ people_below_each_age() }}
    from {{ ref('fct_county_population') }}
    group by scenario, geoid, state_geoid, year
),

places as (
    select
        * exclude (state_geoid),
        'county' as geo_level
    from counties
    union all by name
    select
        scenario,
        state_geoid as geoid,
        year,
        'state' as geo_level,
        sum(columns('below_.*|population'))
    from counties
    group by scenario, state_geoid, year
)

select
    scenario,
    geoid,
    year,
    geo_level,
    {{ age_indicators() }}
from places
order by geoid, scenario, year
