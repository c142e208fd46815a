-- Every place's bands hold its household people, and a place with people has medians within the bands.
with

totals as (
    select totals.*
    from {{ ref('fct_population_totals') }} as totals
    semi join {{ source('income', 'income_years') }} as years on totals.year = years.year
    where exists (from {{ source('income', 'pums_settings') }})
),

-- With no households in the whole state there is nothing to borrow.
empty_states as (
    select * from {{ ref('fct_income') }}
    where geo_level = 'state' and households = 0
)

select
    totals.scenario,
    totals.geoid,
    totals.year
from totals
left join {{ ref('fct_income') }} as income
    on totals.scenario = income.scenario and totals.geoid = income.geoid and totals.year = income.year
left join empty_states
    on
        totals.scenario = empty_states.scenario and left(totals.geoid, 2) = empty_states.geoid
        and totals.year = empty_states.year
where not coalesce(
    {{ is_close('income.persons', 'totals.household_population') }}
    and income.households >= 0 and isfinite(income.households)
    and (
        totals.population = 0 or empty_states.geoid is not null
        or income.median_household_income between 0 and 200000 and income.median_income_of_persons between 0 and 200000
    ),
    false
)
