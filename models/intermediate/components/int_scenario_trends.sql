-- One row per variant or `uncontrolled`, and row of int_vital_trends for the published launch: what it changes there.
-- The baseline does not read this, so that new variants leave it as it is.
{% set fertility_ramp, mortality_ramp = 10, 30 %}
with

scenarios as (
    select
        'uncontrolled' as scenario,
        1 as fertility_factor,
        0 as life_expectancy_years,
        0 as net_migration_per_1000
    union all by name
    select * from {{ source('inputs', 'variants') }}
),

varied as (
    select
        periods.launch_year,
        scenarios.scenario,
        periods.county_id,
        periods.year,
        periods.uncapped_life_expectancy
        + scenarios.life_expectancy_years * least(periods.years_ahead / {{ mortality_ramp }}, 1)
            as uncapped_life_expectancy,
        1 + (scenarios.fertility_factor - 1) * least(periods.years_ahead / {{ fertility_ramp }}, 1) as fertility_factor,
        scenarios.net_migration_per_1000::double as net_migration_per_1000
    from {{ ref('int_vital_trends') }} as periods
    semi join {{ source('inputs', 'timeline') }} as timeline on periods.launch_year = timeline.launch_year
    cross join scenarios
)

select
    *,
    least(uncapped_life_expectancy, {{ ensemble_constant('longest_life') }}) as life_expectancy
from varied
