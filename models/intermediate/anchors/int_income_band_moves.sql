-- One row per area and income band, with a column for each band of its schedule: the share of it that moves here.
with

edges as (
    select
        area_id,
        unnest([{{ each_band('#') }}]) as income_band,
        unnest(band_edges[1:16]) as lower_edge,
        unnest(band_edges[2:17]) as upper_edge
    from {{ published_ref('int_anchor_shifts') }}
    where band_edges is not null
)

select
    area_id,
    income_band,
    {{ each_band('greatest(least(upper_edge, #) - greatest(lower_edge, # - 1), 0) as from_#') }}
from edges
