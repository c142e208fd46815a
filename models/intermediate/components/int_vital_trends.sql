-- One row per ensemble launch year, county and five years that end in `year`: its life expectancy in their middle.
with

periods as (
    select
        totals.launch_year,
        totals.launch_year + unnest(generate_series(5, max(totals.years_ahead), 5)) as year
    from {{ ref('int_trend_totals') }} as totals
    group by totals.launch_year
)

select
    counties.launch_year,
    counties.county_id,
    periods.year::smallint as year,
    periods.year - 2.5::double - counties.launch_year as years_ahead,
    counties.life_expectancy + trends.life_expectancy_gain * years_ahead as uncapped_life_expectancy,
    least(uncapped_life_expectancy, {{ ensemble_constant('longest_life') }}) as life_expectancy
from {{ ref('int_mortality_levels') }} as counties
inner join periods on counties.launch_year = periods.launch_year
cross join {{ ref('vital_trends') }} as trends
