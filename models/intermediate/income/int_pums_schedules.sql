-- One row per schedule, cell and class: the share of the cell's people in the class, and their households.
-- The borrowed rates are adjusted to return its own place's survey totals.
with

borrowed as (
    select * from {{ ref('int_pums_borrowed') }}
),

-- What each class would hold if the schedule were applied to its place's surveyed people, against what it does hold.
-- `least` skips nulls, so a class that would be empty is left alone.
corrections as (
    select
        schedule_id,
        class,
        least(sum(own_persons) / nullif(sum(cell_persons * person_share), 0), 1) as share_kept,
        greatest(sum(own_persons) - sum(cell_persons * person_share), 0) as shortfall,
        coalesce(shortfall / nullif(sum(shortfall) over (partition by schedule_id, measure), 0), 0) as share_gained,
        coalesce(sum(own_households) / nullif(sum(cell_persons * households_per_person), 0), 1) as household_factor
    from borrowed
    group by schedule_id, measure, class
)

-- Overfull classes give up the same fraction of every cell, and short ones share it, so shares still add to 1.
select
    borrowed.schedule_id,
    borrowed.schedule_geoid,
    borrowed.schedule_level,
    borrowed.cell_id,
    borrowed.measure,
    borrowed.class,
    borrowed.source_level,
    borrowed.records,
    borrowed.cell_persons,
    borrowed.person_share * corrections.share_kept
    + corrections.share_gained * sum(borrowed.person_share * (1 - corrections.share_kept)) over cell as person_share,
    borrowed.households_per_person * corrections.household_factor as households_per_person
from borrowed
inner join corrections on borrowed.schedule_id = corrections.schedule_id and borrowed.class = corrections.class
window cell as (partition by borrowed.schedule_id, borrowed.cell_id, borrowed.measure)
order by borrowed.schedule_id
