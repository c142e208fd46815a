-- One row per ensemble launch year, state and county: its growth in the first decade, and the people it regains.
with

places as (
    select
        *,
        log10(least(greatest(households, 1e3), 1e6)) as log_size,
        max(abs(trend)) over (partition by launch_year, lineage[-1]) as largest_trend
    from {{ ref('int_ensemble_trends') }}
    where geo_level in ('county', 'state')
),

-- Young and large counties gain on their state.
pulls as (
    select
        places.*,
        {{ ensemble_constant('county_age_pull') }} * coalesce(places.mean_age - states.mean_age, 0)
        + {{ ensemble_constant('county_size_pull') }}
        * (places.log_size - {{ mean_over('places.log_size', 'places.households', 'siblings') }}) as pull
    from places
    left join places as states on places.launch_year = states.launch_year and places.parent_id = states.place_id
    window siblings as (partition by places.launch_year, coalesce(places.parent_id, -places.place_id))
)

-- A pull never exceeds the largest trend in its state, so a history without change projects none.
select
    launch_year,
    place_id,
    {{ ensemble_constant('trend_kept') }} * trend
    + if(households > 0, least(greatest(pull, -largest_trend), largest_trend), 0) as growth_a_decade,
    -- A county that was shrinking before its shock goes on shrinking.
    if(
        earlier_change < {{ ensemble_constant('lasting_decline') }},
        least(recovery, greatest(-growth_a_decade, 0) * households / 2), recovery
    ) as recovery
from pulls
