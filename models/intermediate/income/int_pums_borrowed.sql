-- One row per schedule, cell and class: the rates of the narrowest pool that has enough records for the cell.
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
)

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
