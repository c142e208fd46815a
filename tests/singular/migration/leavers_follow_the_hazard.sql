-- A step moves (s - previous s) / (1 - previous s) of an area's households, and a share of 1 leaves none for good.
with

shares as (
    select
        *,
        lag(share, 1, 0) over (partition by hazard, area_id order by year) as previous_share
    from {{ ref('int_hazard_shares') }}
),

steps as (
    select
        ledger.hazard,
        ledger.scenario,
        ledger.year,
        ledger.geoid,
        ledger.leavers,
        ledger.households,
        shares.share,
        ledger.survivors
        * coalesce((shares.share - shares.previous_share) / nullif(1 - shares.previous_share, 0), 0) as expected
    from {{ ref('int_migration_ledger') }} as ledger
    left join shares
        on ledger.hazard = shares.hazard and ledger.area_id = shares.area_id and ledger.year = shares.year
    where ledger.holder = 'area'
)

select * from steps
where not {{ is_close('leavers', 'expected') }} or (share = 1 and households != 0)
