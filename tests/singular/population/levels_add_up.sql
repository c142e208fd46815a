-- Within a state, every geographic level holds the same people, and no total is negative or null.
with

levels as (
    select
        totals.scenario,
        totals.year,
        totals.geo_level,
        places.state_geoid,
        sum(totals.population) as population,
        bool_and(coalesce(totals.household_population >= 0 and isfinite(totals.population), false)) as is_valid
    from {{ ref('fct_population_totals') }} as totals
    left join {{ ref('int_places') }} as places on totals.geoid = places.geoid
    group by all
)

select
    scenario,
    year,
    state_geoid
from levels
group by all
having not bool_and(is_valid) or not {{ is_close('min(population)', 'max(population)') }}
