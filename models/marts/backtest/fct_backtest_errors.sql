-- One row per method, launch year, scored year and place.
with

details as (
    select
        run_id,
        year,
        place_id,
        max(error) filter (measure = 'misallocation') as misallocation,
        max(error) filter (measure = 'age_shares') as wrong_age_share,
        max(error) filter (measure = 'race_shares') as wrong_race_share
    from {{ ref('int_backtest_errors') }}
    where measure not in ('total', 'age_group')
    group by all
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
    100 * details.misallocation as misallocation,
    100 * details.wrong_age_share as wrong_age_share,
    100 * details.wrong_race_share as wrong_race_share
from {{ ref('int_backtest_totals') }} as totals
inner join {{ ref('int_places') }} as places on totals.place_id = places.place_id
left join details
    on totals.run_id = details.run_id and totals.year = details.year and totals.place_id = details.place_id
order by totals.run_id, totals.year, totals.place_id
