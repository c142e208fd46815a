-- One row per area, sex, race and age: the poverty rate that it takes, and where that came from.
select
    areas.geoid,
    cells.sex,
    cells.race,
    cells.age::integer as age,
    rates.universe_share,
    rates.poor_share / nullif(rates.universe_share, 0) as poverty_rate,
    schedules.source,
    schedules.schedule_level,
    schedules.schedule_geoid,
    rates.source_level
from {{ published_ref('int_poverty_areas') }} as schedules
inner join {{ published_ref('int_areas') }} as areas on schedules.area_id = areas.area_id and areas.is_published
inner join {{ published_ref('int_poverty_area_rates') }} as rates on schedules.area_id = rates.area_id
inner join {{ published_ref('int_cells') }} as cells on rates.cell_id = cells.cell_id
