-- One row per scenario, area and year in which it has a capacity.
{{ config(materialized='ephemeral') }}

select
    given.scenario,
    given.geoid,
    years.year,
    arg_max(given.population, given.year) as capacity
from {{ ref('int_adjustments') }} as given
inner join {{ ref('int_annual_steps') }} as years on given.year <= years.year
where given.kind = 'at_most'
group by all
