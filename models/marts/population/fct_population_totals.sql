-- One row per scenario, place and year, at every geographic level.
select
    totals.scenario,
    places.geoid,
    totals.year::integer as year,
    places.geo_level,
    totals.household_population + totals.group_quarters_population as population,
    null::double as lower_80,
    null::double as upper_80,
    totals.household_population,
    totals.group_quarters_population,
    years.is_interpolated
from {{ ref('int_scenario_totals') }} as totals
inner join {{ ref('int_places') }} as places on totals.place_id = places.place_id
inner join {{ source('inputs', 'projection_years') }} as years on totals.year = years.year
order by totals.place_id, totals.scenario, totals.year
