-- One row per area and cell: its poverty universe at the launch, and its schedule's rate.
select
    people.area_id,
    people.cell_id,
    people.household_population * rates.universe_share as universe,
    coalesce(rates.poor_share / nullif(rates.universe_share, 0), 0) as rate
from {{ ref('int_launch_households') }} as people
inner join {{ ref('int_poverty_areas') }} as schedules on people.area_id = schedules.area_id
inner join {{ ref('int_poverty_cell_rates') }} as rates
    on schedules.schedule_id = rates.schedule_id and people.cell_id = rates.cell_id
