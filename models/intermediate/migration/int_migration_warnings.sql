-- One row per repaired hazard, borrowed set of destinations or rates, and destination that is hard to believe.
with

ledger as (
    select * from {{ ref('int_migration_ledger') }}
),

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
),

nowhere as (
    select
        'destination_unknown' as code,
        hazard as subject,
        format(
            'Up to {:,.0f} people in a step have no destination with households left. They are under geoid 99999.',
            max(arrivals)
        ) as message
    from ledger
    where holder = 'outside' and geoid = '99999'
    group by hazard
),

county_steps as (
    select
        hazard,
        scenario,
        year,
        left(geoid, 5) as county_geoid,
        sum(arrivals) as arrivals,
        sum(survivors - leavers) as stayers
    from ledger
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
),

rate_steps as (
    select
        hazard,
        sum(on_borrowed_rates) as borrowed,
        sum(on_capped_rates) as capped
    from ledger
    where holder != 'area'
    group by hazard, scenario, year
),

rates as (
    select
        'newcomer_rates_borrowed' as code,
        hazard as subject,
        format(
            'Up to {:,.1f} newcomers in a step join a cohort of under five people and take the whole study''s rate.',
            max(borrowed)
        ) as message
    from rate_steps
    where borrowed > 0
    group by hazard
    union all
    select
        'newcomer_rates_capped' as code,
        hazard as subject,
        format(
            'Up to {:,.1f} newcomers in a step have a rate capped: at 2 for a cohort, 0.5 girls or boys a woman, '
            || 'or 0.7 for the oldest outside the study.', max(capped)
        ) as message
    from rate_steps
    where capped > 0
    group by hazard
)

select * from falling
union all
select * from without_flows
union all
select * from withheld
union all
select * from nowhere
union all
select * from crowded
union all
select * from emptied
union all
select * from rates
