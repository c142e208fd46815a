-- One row per hazard whose displaced have nowhere to go, or crowd where they do.
with

nowhere as (
    select
        'destination_unknown' as code,
        ledger.hazard as subject,
        format(
            'Up to {:,.0f} people in a step have no destination with households left{}. They are under geoid 99999.',
            max(ledger.arrivals), if(settings.avoid_hazard, ' by the hazard''s last year', '')
        ) as message
    from {{ ref('int_migration_ledger') }} as ledger
    cross join {{ source('migration', 'migration_settings') }} as settings
    where ledger.holder = 'outside' and ledger.geoid = '99999'
    group by ledger.hazard, settings.avoid_hazard
),

county_steps as (
    select
        hazard,
        scenario,
        year,
        county_geoid,
        sum(arrivals) as arrivals,
        sum(survivors - leavers) as stayers
    from {{ ref('int_migration_ledger') }}
    where holder = 'area'
    group by all
),

crowded as (
    select
        'arrivals_outnumber_stayers' as code,
        hazard as subject,
        format(
            'In one step more people arrive than stay in {} counties, such as {}. No limit on housing applies.',
            count(distinct county_geoid), min(county_geoid)
        ) as message
    from county_steps
    where arrivals > stayers
    group by hazard
),

emptied as (
    select
        'destination_emptied' as code,
        hazard as subject,
        format(
            '{} counties, such as {}, have no households left and take no arrivals. Their share goes to the origin''s '
            || 'other destinations, or else to its state''s.', count(distinct county_geoid), min(county_geoid)
        ) as message
    from county_steps
    where
        stayers = 0
        and county_geoid in (select shares.destination_geoid from {{ ref('int_destination_shares') }} as shares)
    group by hazard
)

select * from nowhere
union all
select * from crowded
union all
select * from emptied
