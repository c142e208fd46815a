-- One row per hazard, place and year that the hazard gives: its cumulative share displaced, which never falls.
with

curve as (
    select
        *,
        case when lag(depth_ft) over by_depth is null then '-infinity'::double else depth_ft end as lowest_depth_ft,
        lead(depth_ft) over by_depth as next_depth_ft,
        lead(share) over by_depth as next_share
    from {{ source('migration', 'depth_to_share') }}
    window by_depth as (order by depth_ft)
),

given as (
    select
        hazards.hazard,
        hazards.geoid,
        hazards.year,
        coalesce(
            hazards.share,
            {{ interpolate(
                'greatest(hazards.depth_ft, curve.depth_ft)',
                'curve.depth_ft', 'curve.share', 'curve.next_depth_ft', 'curve.next_share'
            ) }}
        ) as given_share
    from {{ ref('stg_hazard') }} as hazards
    left join curve
        on
            hazards.depth_ft >= curve.lowest_depth_ft
            and hazards.depth_ft < coalesce(curve.next_depth_ft, 'infinity'::double)
)

select
    *,
    max(given_share) over (partition by hazard, geoid order by year) as share
from given
