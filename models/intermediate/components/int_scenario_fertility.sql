-- One row per row of int_scenario_trends and race: the total fertility rate.
{{ config(materialized='view') }}

select
    launch_year,
    varied.scenario,
    county_id,
    year,
    rates.race_id,
    rates.total_fertility_rate * varied.fertility_factor as total_fertility_rate
from {{ ref('int_scenario_trends') }} as varied
inner join {{ ref('int_fertility_rates') }} as rates using (launch_year, county_id, year)
