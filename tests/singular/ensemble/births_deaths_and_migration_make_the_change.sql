-- For every county and state, step and scenario of a published ensemble: P(t + 5) = P(t) + births - deaths + migration.
with

steps as (
    select
        scenario,
        geoid,
        year,
        population,
        lag(population) over (partition by scenario, geoid order by year) as earlier
    from {{ ref('fct_population_totals') }}
    where
        geo_level in ('county', 'state')
        and (select arg_min(runs.method, runs.run_id) from {{ source('inputs', 'runs') }} as runs) = 'ensemble'
        and (select timeline.has_ages from {{ source('inputs', 'timeline') }} as timeline)
    qualify earlier is not null
)

select
    scenario,
    geoid,
    year
from steps
full join {{ ref('fct_components') }} as parts using (scenario, geoid, year)
where not coalesce(
    {{ is_close('steps.earlier + parts.births - parts.deaths + parts.net_migration', 'steps.population') }}
    and least(parts.births, parts.deaths, parts.total_fertility_rate) >= 0
    and parts.deaths <= steps.earlier + parts.births
    and isfinite(parts.total_fertility_rate + parts.life_expectancy),
    false
)
