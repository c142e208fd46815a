-- One row per area and measure: the narrowest anchor that it has, and what that did to it.
with

matched as (
    select
        areas.geoid,
        shifts.*,
        estimates.anchor,
        estimates.margin,
        estimates.bound,
        estimates.is_pooled,
        estimates.geoid as anchor_geoid
    from {{ ref('int_anchor_shifts') }} as shifts
    inner join {{ ref('int_areas') }} as areas on shifts.area_id = areas.area_id
    left join {{ ref('int_anchor_estimates') }} as own on areas.geoid = own.geoid and shifts.measure = own.measure
    left join {{ ref('int_anchor_estimates') }} as estimates
        on coalesce(own.geoid, areas.tract_geoid) = estimates.geoid and shifts.measure = estimates.measure
    where areas.is_published
)

select
    geoid,
    measure,
    case
        when is_pooled then 'block_groups'
        when anchor_geoid = geoid then 'own'
        when anchor_geoid is not null then 'tract'
        when factor = 1 then 'none'
        when count(anchor) over (partition by geoid) > 0 then 'other_measure'
        else 'neighbours'
    end as basis,
    anchor_geoid,
    anchor,
    margin as margin_of_error,
    case bound when 1 then 'at_least' when -1 then 'at_most' end as anchor_bound,
    weight,
    factor,
    unanchored_value,
    anchored_value
from matched
order by geoid, measure
