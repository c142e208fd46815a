-- Every number from which a displaced cell or a flow is made is finite and not negative.
select
    hazard,
    scenario,
    year,
    geoid
from {{ ref('int_migration_ledger') }}
where
    least(
        survivors, leavers, arrivals, households, newcomer_share,
        list_min(retained_cells), list_min(leaver_cells), list_min(newcomer_cells), list_min(destination_shares)
    ) < 0
    or not coalesce(isfinite(survivors + leavers + arrivals + households), false)
