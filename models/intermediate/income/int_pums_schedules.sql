-- One row per schedule, cell and class: the share of the cell's people in the class, and their households.
-- A thin cell borrows from a wider pool. The schedule is then adjusted to return its own place's survey totals.
with

pools as (
    select * from {{ ref('int_pums_pools') }}
),

pool_cells as (
    select
        pool,
        cell_id,
        sum(records) as records,
        sum(persons) as persons
    from pools
    where measure = 'income'
    group by all
),

schedules as (
    select distinct * exclude (area_id) from {{ ref('int_income_areas') }}
),

candidates as (
    select
        schedule_id,
        schedule_geoid,
        schedule_level,
        unnest([1, 2, 3, 4, 5]) as preference,
        unnest([schedule_level, 'state', 'all_states', 'same_age', 'everyone']) as source_level,
        unnest([schedule_geoid, state_geoid, 'all_states', 'same_age', 'everyone']) as pool
    from schedules
),

sources as (
    select
        candidates.*,
        pool_cells.cell_id,
        pool_cells.persons
    from candidates
    inner join pool_cells on candidates.pool = pool_cells.pool
    cross join {{ source('income', 'pums_settings') }} as settings
    where pool_cells.records >= settings.min_records or candidates.preference > 2
    qualify candidates.preference = min(candidates.preference) over (
        partition by candidates.schedule_id, pool_cells.cell_id
    )
),

classes as (
    select
        'income' as measure,
        income_band::varchar as class
    from {{ ref('income_bands') }}
    union all
    select
        'poverty' as measure,
        unnest(['poor', 'not_poor', 'undetermined']) as class
),

borrowed as (
    select
        sources.schedule_id,
        sources.schedule_geoid,
        sources.schedule_level,
        sources.cell_id,
        sources.source_level,
        classes.measure,
        classes.class,
        coalesce(own_cells.records, 0)::integer as records,
        coalesce(own_cells.persons, 0) as cell_persons,
        coalesce(own.persons, 0) as own_persons,
        coalesce(own.households, 0) as own_households,
        coalesce(lent.persons, 0) / sources.persons as person_share,
        coalesce(lent.households, 0) / sources.persons as households_per_person
    from sources
    cross join classes
    left join pool_cells as own_cells on sources.schedule_geoid = own_cells.pool and sources.cell_id = own_cells.cell_id
    left join pools as own
        on sources.schedule_geoid = own.pool and sources.cell_id = own.cell_id and classes.class = own.class
    left join pools as lent
        on sources.pool = lent.pool and sources.cell_id = lent.cell_id and classes.class = lent.class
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
