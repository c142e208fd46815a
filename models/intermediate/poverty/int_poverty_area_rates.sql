-- One row per area and cell: the shares of its household people who are in the poverty universe, and poor.
select
    schedules.area_id,
    rates.cell_id,
    rates.universe_share,
    rates.poor_share
from {{ published_ref('int_poverty_areas') }} as schedules
inner join {{ published_ref('int_poverty_cell_rates') }} as rates on schedules.schedule_id = rates.schedule_id
