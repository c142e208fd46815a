-- One row per ensemble launch year, variant or `uncontrolled`, county and five years that end in `year`: its life
-- expectancy, and how far a variant has changed its fertility. Each is that of the middle of the five years.
{% set fertility_ramp, mortality_ramp, longest_life = 10, 30, 105 %}
with

runs as (
    select * from {{ source('inputs', 'runs') }}
    where method = 'ensemble'
),

scenarios as (
    select distinct
        launch_year,
        'uncontrolled' as scenario,
        1 as fertility_factor,
        0 as life_expectancy_years,
        0 as net_migration_per_1000
    from runs
    union all by name
    select
        runs.launch_year,
        variants.*
    from {{ source('inputs', 'variants') }} as variants
    inner join runs on runs.run_id = 0
),

periods as (
    select
        totals.launch_year,
        totals.launch_year + unnest(generate_series(5, max(totals.years_ahead), 5)) as year
    from {{ ref('int_trend_totals') }} as totals
    group by totals.launch_year
)

select
    counties.launch_year,
    scenarios.scenario,
    counties.county_id,
    periods.year::smallint as year,
    periods.year - 2.5::double - counties.launch_year as years_ahead,
    counties.life_expectancy + trends.life_expectancy_gain * years_ahead
    + scenarios.life_expectancy_years * least(years_ahead / {{ mortality_ramp }}, 1) as uncapped_life_expectancy,
    least(uncapped_life_expectancy, {{ longest_life }}) as life_expectancy,
    1 + (scenarios.fertility_factor - 1) * least(years_ahead / {{ fertility_ramp }}, 1) as fertility_factor,
    scenarios.net_migration_per_1000::double as net_migration_per_1000
from {{ ref('int_mortality_levels') }} as counties
inner join scenarios on counties.launch_year = scenarios.launch_year
inner join periods on counties.launch_year = periods.launch_year
cross join {{ ref('vital_trends') }} as trends
