-- One row per schedule and cell: the shares of its household people who are in the poverty universe, and poor.
-- A thin B17001 cell borrows a wider place's rate. The schedule is then adjusted to return its own place's poor.
with

counts as (
    select * from {{ ref('int_poverty_counts') }}
),

schedules as (
    select distinct * exclude (area_id) from {{ ref('int_poverty_areas') }}
),

candidates as (
    select
        schedule_id,
        schedule_geoid,
        unnest([1, 2, 3, 4, 5]) as preference,
        unnest([schedule_level, 'county', 'state', 'all_states', 'everyone']) as source_level,
        unnest([
            schedule_geoid, {{ geoid_of('county', 'schedule_geoid') }}, {{ geoid_of('state', 'schedule_geoid') }},
            'all_states', 'everyone'
        ]) as geoid
    from schedules
    where source = 'b17001'
),

borrowed as (
    select
        candidates.schedule_id,
        candidates.schedule_geoid,
        lent.sex,
        lent.age,
        arg_min(candidates.source_level, candidates.preference) as source_level,
        arg_min(lent.poor / lent.universe, candidates.preference) as rate
    from candidates
    inner join counts as lent on candidates.geoid = lent.geoid
    cross join {{ source('poverty', 'poverty_settings') }} as settings
    where lent.support >= settings.min_universe or candidates.preference > 3
    group by all
),

totals as (
    select
        borrowed.schedule_id,
        sum(own.universe) as universe,
        sum(own.poor) as poor,
        sum(own.universe * borrowed.rate) as implied_poor
    from borrowed
    inner join counts as own
        on borrowed.schedule_geoid = own.geoid and borrowed.sex = own.sex and borrowed.age = own.age
    group by all
),

-- Whichever of the poor and the others are too many are scaled down, which keeps every rate from 0 to 1.
corrections as (
    select
        schedule_id,
        least(poor / nullif(implied_poor, 0), 1) as poor_kept,
        least(greatest(universe - poor, 0) / nullif(greatest(universe - implied_poor, 0), 0), 1) as others_kept
    from totals
)

select
    borrowed.schedule_id,
    cells.cell_id,
    1::double as universe_share,
    borrowed.rate * corrections.poor_kept + (1 - borrowed.rate) * (1 - corrections.others_kept) as poor_share,
    borrowed.source_level
from borrowed
inner join corrections on borrowed.schedule_id = corrections.schedule_id
inner join {{ ref('int_cells') }} as cells on borrowed.sex = cells.sex and borrowed.age = cells.age
{% if has_part('income') %}
    union all
    select
        schedules.schedule_id,
        rates.cell_id,
        sum(rates.person_share) filter (where rates.class != 'undetermined') as universe_share,
        sum(rates.person_share) filter (where rates.class = 'poor') as poor_share,
        rates.source_level
    from schedules
    inner join {{ ref('int_pums_schedules') }} as rates on schedules.schedule_geoid = rates.schedule_geoid
    where schedules.source = 'pums' and rates.measure = 'poverty'
    group by all
{% endif %}
