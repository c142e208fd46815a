-- One row per county or urbanized area: its last and least observed totals.
{{ config(materialized='ephemeral') }}

select
    area_type,
    area_id,
    population_group,
    max(year) as last_year,
    arg_max(population, year) as last_population,
    min(population) as least_population
from {{ ref('int_group_history') }}
where population_group = 'total'
group by all
