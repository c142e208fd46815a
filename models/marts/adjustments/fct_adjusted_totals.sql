-- One row per scenario, place and step whose total the adjustments change.
select
    scenario,
    geoid,
    totals.year,
    totals.geo_level,
    greatest(totals.population - adjusted.change, 0) as unadjusted_population,
    totals.population,
    adjusted.change
from {{ ref('int_adjusted_places') }} as adjusted
inner join {{ ref('fct_population_totals') }} as totals using (scenario, geoid, year)
order by geoid, scenario, totals.year
