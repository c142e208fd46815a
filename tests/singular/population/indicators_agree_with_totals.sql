-- The indicators come from counties' cells and the totals from areas' cells, so each checks the other.
with

totals as (
    select * from {{ ref('fct_population_totals') }}
    where
        geo_level in ('county', 'state')
        and (select timeline.has_ages from {{ source('inputs', 'timeline') }} as timeline)
)

select
    scenario,
    geoid,
    year
from totals
full join {{ ref('fct_indicators') }} as indicators using (scenario, geoid, year)
where not coalesce({{ is_close('totals.population', 'indicators.population') }}, false)
