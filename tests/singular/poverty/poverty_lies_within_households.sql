-- The poor are part of the universe and the universe part of the household people. A place with people has a rate.
with

totals as (
    select totals.*
    from {{ ref('fct_population_totals') }} as totals
    semi join {{ source('income', 'income_years') }} as years on totals.year = years.year
    where exists (from {{ ref('int_poverty_areas') }})
),

-- With no households in the whole state there is nothing to borrow.
empty_states as (
    select * from {{ ref('fct_poverty') }}
    where geo_level = 'state' and poverty_universe = 0
)

select
    totals.scenario,
    totals.geoid,
    totals.year
from totals
left join {{ ref('fct_poverty') }} as poverty
    on totals.scenario = poverty.scenario and totals.geoid = poverty.geoid and totals.year = poverty.year
left join empty_states
    on
        totals.scenario = empty_states.scenario and left(totals.geoid, 2) = empty_states.geoid
        and totals.year = empty_states.year
where not coalesce(
    poverty.population_in_poverty between 0 and poverty.poverty_universe * (1 + 1e-9)
    and poverty.poverty_universe <= totals.household_population * (1 + 1e-9)
    and (totals.population = 0 or empty_states.geoid is not null or poverty.poverty_rate between 0 and 1 + 1e-9),
    false
)
