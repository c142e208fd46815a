-- One row per method, launch year, scored year and place.
with

misallocation as (
    select * from {{ ref('int_backtest_errors') }}
    where measure = 'misallocation'
)

select
    totals.method,
    totals.launch_year::integer as launch_year,
    totals.year::integer as year,
    places.geoid,
    places.geo_level,
    totals.size_class,
    totals.population as projected_population,
    totals.observed_population,
    totals.lower_80,
    totals.upper_80,
    100 * (totals.population / nullif(totals.observed_population, 0) - 1) as percent_error,
    100 * misallocation.error as misallocation
from {{ ref('int_backtest_totals') }} as totals
inner join {{ ref('int_places') }} as places on totals.place_id = places.place_id
left join misallocation
    on
        totals.run_id = misallocation.run_id and totals.year = misallocation.year
        and totals.place_id = misallocation.place_id
order by totals.run_id, totals.year, totals.place_id
