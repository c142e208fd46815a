-- One row per ensemble launch year, place and step: the household population that its cohorts are raked to.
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
),

-- A pull never exceeds the largest trend in its state, so a history without change projects none.
growth as (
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
),

steps as (
    select distinct
        runs.launch_year,
        unnest(range(0, runs.last_year - runs.launch_year + timeline.step_years, timeline.step_years)) as years_ahead
    from {{ source('inputs', 'runs') }} as runs
    cross join {{ source('inputs', 'timeline') }} as timeline
    where runs.method = 'ensemble'
),

-- Growth is linear and decline exponential, so that neither runs away.
unraked as (
    select
        places.launch_year,
        places.place_id,
        places.parent_id,
        steps.years_ahead,
        growth.growth_a_decade * (1 - pow({{ ensemble_constant('damping') }}, steps.years_ahead / 10))
        / (1 - {{ ensemble_constant('damping') }}) as change,
        places.households * case when change > 0 then 1 + change else exp(change) end
        + places.recovery * least(steps.years_ahead / 10, 1) as households
    from places
    inner join growth on places.launch_year = growth.launch_year and places.place_id = growth.place_id
    inner join steps on places.launch_year = steps.launch_year
),

-- A state keeps its own total. Every other place takes a share of its parent's.
shares as (
    select
        launch_year,
        place_id,
        years_ahead,
        case
            when parent_id is null or households = 0 then households
            else households / sum(households) over (partition by launch_year, parent_id, years_ahead)
        end as factor
    from unraked
)

select
    lineages.launch_year,
    lineages.place_id,
    shares.years_ahead,
    product(shares.factor) as household_population
from lineages
inner join shares on lineages.launch_year = shares.launch_year and lineages.holder_id = shares.place_id
group by all
