-- One row per repaired hazard, and per county whose destinations are borrowed or mostly withheld.
with

falling as (
    select
        'hazard_share_falls' as code,
        hazard as subject,
        format(
            'The share falls over time in {:,} places, such as {}. Nobody moves back, so it stays at its highest.',
            count(distinct geoid), min(geoid)
        ) as message
    from {{ ref('int_hazard_points') }}
    where given_share < share
    group by hazard
),

without_flows as (
    select
        'origin_uses_state_flows' as code,
        origin_geoid as subject,
        format('No flow starts in county {}, so its leavers follow the flows of its state.', origin_geoid) as message
    from {{ ref('int_destination_shares') }}
    group by origin_geoid
    having sum(county_share) = 0
),

named_shares as (
    select
        origin_geoid,
        sum(persons) filter (kind = 'move') / nullif(sum(persons) filter (kind = 'all_leavers'), 0) as named_share
    from {{ ref('stg_migration_flows') }}
    where origin_geoid in (select shares.origin_geoid from {{ ref('int_destination_shares') }} as shares)
    group by origin_geoid
),

withheld as (
    select
        'destinations_withheld' as code,
        origin_geoid as subject,
        format(
            'The IRS names the destination of only {:.0f}% of the movers from county {}. All its leavers follow them.',
            100 * named_share, origin_geoid
        ) as message
    from named_shares
    where named_share < 0.5
)

select * from falling
union all
select * from without_flows
union all
select * from withheld
