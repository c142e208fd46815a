-- One row per scenario, place and year, at every geographic level.
select
    totals.scenario,
    totals.geoid,
    totals.year::integer as year,
    totals.geo_level,
    totals.population,
    totals.lower_80,
    totals.upper_80,
    totals.household_population,
    totals.group_quarters_population,
    years.is_interpolated,
    totals.is_interval_extrapolated
from {{ ref('int_bounded_totals') }} as totals
inner join {{ source('inputs', 'projection_years') }} as years on totals.year = years.year
order by totals.place_id, totals.scenario, totals.year
