-- One row per ensemble launch year and place: its growth in the first decade.
with

places as (
    select
        *,
        log10(least(greatest(households, 1e3), 1e6)) as log_size
    from {{ ref('int_ensemble_trends') }}
),

-- How a place differs from its parent. Young and large counties gain; young neighbourhoods empty as children leave.
differences as (
    select
        places.launch_year,
        places.place_id,
        places.trend - coalesce(parents.trend, 0) as own_trend,
        case
            when places.geo_level = 'block_group' then {{ ensemble_constant('block_group_trend_kept') }}
            else {{ ensemble_constant('trend_kept') }}
        end as trend_kept,
        case
            when places.geo_level = 'county'
                then
                    {{ ensemble_constant('county_age_pull') }} * (places.mean_age - parents.mean_age)
                    + {{ ensemble_constant('county_size_pull') }}
                    * (
                        places.log_size - sum(places.log_size * places.households) over siblings
                        / nullif(parents.households, 0)
                    )
            else {{ ensemble_constant('neighbourhood_age_pull') }} * (places.mean_age - parents.mean_age)
        end as pull,
        max(abs(places.trend)) over (partition by places.launch_year, places.lineage[-1]) as largest_trend
    from places
    left join places as parents on places.launch_year = parents.launch_year and places.parent_id = parents.place_id
    window siblings as (partition by places.launch_year, places.parent_id)
),

lineages as (
    select
        launch_year,
        place_id,
        unnest(lineage) as holder_id
    from places
)

-- A pull never exceeds the largest trend in its state, so a history without change projects none.
select
    lineages.launch_year,
    lineages.place_id,
    sum(
        holders.trend_kept * holders.own_trend
        + least(greatest(coalesce(holders.pull, 0), -holders.largest_trend), holders.largest_trend)
    ) as growth_a_decade
from lineages
inner join differences as holders
    on lineages.launch_year = holders.launch_year and lineages.holder_id = holders.place_id
group by all
