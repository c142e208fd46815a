-- Every total lies within its interval, which is finite, never negative and has no width at the launch.
select
    totals.scenario,
    totals.geoid,
    totals.year
from {{ ref('fct_population_totals') }} as totals
cross join {{ source('inputs', 'timeline') }} as timeline
where not coalesce(
    totals.lower_80 between 0 and totals.population and totals.upper_80 >= totals.population
    and isfinite(totals.upper_80) and (totals.lower_80 = totals.upper_80) = (totals.year = timeline.launch_year),
    false
)
