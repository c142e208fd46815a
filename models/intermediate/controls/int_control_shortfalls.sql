-- One row per control whose own cells are all empty, year, county and control group: the people to place.
select
    members.*,
    adjustments.year,
    adjustments.borrowed_population
from {{ ref('int_control_adjustments') }} as adjustments
inner join {{ ref('int_control_members') }} as members on adjustments.control_id = members.control_id
where adjustments.borrowed_population > 0
