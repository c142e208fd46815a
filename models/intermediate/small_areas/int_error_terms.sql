-- One row per ensemble launch year, tract or block group, and term of the model of its error.
-- Unsteadiness is past change beyond what the trend accounts for: shocks and reversals.
{{ config(materialized='view') }}

select
    traits.launch_year,
    traits.place_id,
    traits.geo_level as model,
    unnest(['size', 'past_growth', 'unsteadiness']) as term,
    unnest([
        ln(volatility.launch_population + 50),
        traits.past_growth,
        volatility.change_a_decade - abs(traits.past_growth)
    ]) as value
from {{ ref('int_area_traits') }} as traits
inner join {{ ref('int_place_volatility') }} as volatility using (launch_year, place_id)
