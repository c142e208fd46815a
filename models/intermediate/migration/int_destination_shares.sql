-- One row per exposed county and county that its state sends people to: their shares of movers, pooled over all years.
with

origins as (
    select distinct
        county_geoid as origin_geoid,
        state_geoid
    from {{ ref('int_areas') }}
    where area_id in (select shares.area_id from {{ ref('int_hazard_shares') }} as shares)
),

county_moves as (
    select
        origin_geoid,
        destination_geoid,
        sum(persons) as persons
    from {{ ref('stg_migration_flows') }}
    where kind = 'move' and persons > 0
    group by all
),

state_moves as (
    select
        {{ geoid_of('state', 'origin_geoid') }} as state_geoid,
        destination_geoid,
        sum(persons) as persons
    from county_moves
    group by all
)

select
    origins.origin_geoid,
    state_moves.destination_geoid,
    coalesce(county_moves.persons / sum(county_moves.persons) over by_origin, 0) as county_share,
    state_moves.persons / sum(state_moves.persons) over by_origin as state_share
from origins
inner join state_moves
    on origins.state_geoid = state_moves.state_geoid and origins.origin_geoid != state_moves.destination_geoid
left join county_moves
    on
        origins.origin_geoid = county_moves.origin_geoid
        and state_moves.destination_geoid = county_moves.destination_geoid
window by_origin as (partition by origins.origin_geoid)
