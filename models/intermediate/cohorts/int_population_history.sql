-- One row per area, observed year and cell that has people. Years after the launch are here for scoring only.
select
    areas.area_id,
    observed.year,
    cells.cell_id,
    observed.population
from {{ ref('stg_population') }} as observed
inner join {{ ref('int_areas') }} as areas on observed.geoid = areas.geoid
inner join {{ ref('int_cells') }} as cells
    on
        observed.race = cells.race and observed.sex is not distinct from cells.sex
        and observed.age is not distinct from cells.age
where observed.population > 0
-- Later steps read a range of areas at a time.
order by areas.area_id
