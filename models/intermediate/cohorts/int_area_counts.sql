-- One row per area and year that is observed: its people by the population input, and by observed_totals.
with

counted as (
    select
        geoid,
        year,
        sum(population) as population
    from {{ ref('stg_population') }}
    group by all
),

totals as (
    select
        geoid,
        year,
        sum(population) as population
    from {{ source('inputs', 'observed_totals') }}
    group by all
)

select
    areas.area_id,
    year,
    counted.population as in_cells,
    totals.population as in_totals
from counted
full join totals using (geoid, year)
inner join {{ ref('int_areas') }} as areas using (geoid)
