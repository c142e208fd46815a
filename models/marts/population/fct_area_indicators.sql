-- One row per scenario, area and year.
with

areas as (
    select
        scenario,
        geoid,
        year,
        {{ people_below_each_age() }}
    from {{ published_ref('fct_population') }}
    group by scenario, geoid, year
)

select
    scenario,
    geoid,
    year,
    {{ age_indicators() }}
from areas
