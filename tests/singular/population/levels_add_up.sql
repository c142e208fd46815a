-- Within a state, every geographic level holds the same people, and no total is negative or null.
with

levels as (
    select
        scenario,
        year,
        geo_level,
        left(geoid, 2) as state_geoid,
        sum(population) as population,
        bool_and(coalesce(household_population >= 0 and isfinite(population), false)) as is_valid
    from {{ ref('fct_population_totals') }}
    group by all
)

select
    scenario,
    year,
    state_geoid
from levels
group by all
having not bool_and(is_valid) or not {{ is_close('min(population)', 'max(population)') }}
