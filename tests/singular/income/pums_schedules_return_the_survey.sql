-- Applied to the people it was drawn from, a schedule gives the survey's persons and households in every class.
with

applied as (
    select
        schedule_geoid,
        class,
        sum(cell_persons * person_share) as persons,
        sum(cell_persons * households_per_person) as households,
        min(least(person_share, households_per_person)) as lowest_rate
    from {{ ref('int_pums_schedules') }}
    group by all
),

surveyed as (
    select
        pools.pool as schedule_geoid,
        pools.class,
        sum(pools.persons) as persons,
        sum(pools.households) as households
    from {{ ref('int_pums_pools') }} as pools
    semi join {{ ref('int_income_areas') }} as areas on pools.pool = areas.schedule_geoid
    group by all
)

select
    schedule_geoid,
    class
from applied
full join surveyed using (schedule_geoid, class)
where not coalesce(
    {{ is_close('applied.persons', 'coalesce(surveyed.persons, 0)') }}
    and {{ is_close('applied.households', 'coalesce(surveyed.households, 0)') }}
    and applied.lowest_rate >= 0,
    false
)
