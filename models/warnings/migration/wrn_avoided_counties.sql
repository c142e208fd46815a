-- One row per hazard that closes counties to the displaced before it has emptied them.
with

final_shares as (
    select distinct
        hazard,
        area_id,
        final_share
    from {{ ref('int_hazard_shares') }}
),

closed as (
    select
        ledger.hazard,
        ledger.county_geoid
    from {{ ref('int_migration_ledger') }} as ledger
    left join final_shares on ledger.hazard = final_shares.hazard and ledger.area_id = final_shares.area_id
    cross join {{ source('migration', 'migration_settings') }} as settings
    where settings.avoid_hazard and ledger.holder = 'area' and ledger.households > 0
    group by all
    having min(coalesce(final_shares.final_share, 0)) = 1
)

select
    'destination_avoided' as code,
    hazard as subject,
    format(
        '{} counties, such as {}, will be emptied, so they take no arrivals and keep none of their own leavers. Their '
        || 'share goes to the origin''s other destinations, or else to its state''s.', count(*), min(county_geoid)
    ) as message
from closed
group by hazard
