-- One row for the counties treated as shocked and one for capped trends, when the ensemble is published.
with

beyond_curves as (
    select distinct
        launch_year,
        place_id
    from {{ ref('int_growth_effects') }}
    where is_beyond_knots and term in ('past_growth', 'growth_over_tract')
),

trends as (
    select
        trends.* replace (growth.recovery as recovery),
        trends.recovery > 0 as is_shocked,
        places.geoid,
        beyond_curves.place_id is not null as is_beyond_curves
    from {{ ref('int_ensemble_trends') }} as trends
    inner join {{ source('inputs', 'runs') }} as runs on trends.launch_year = runs.launch_year
    inner join {{ ref('int_places') }} as places on trends.place_id = places.place_id
    left join {{ ref('int_ensemble_growth') }} as growth
        on trends.launch_year = growth.launch_year and trends.place_id = growth.place_id
    left join beyond_curves
        on trends.launch_year = beyond_curves.launch_year and trends.place_id = beyond_curves.place_id
    where runs.run_id = 0 and runs.method = 'ensemble'
)

select
    'ensemble_shock' as code,
    'ensemble' as subject,
    format(
        'Counties that lost over {:.0f}% of their household population in the ten years to the launch: {:,}. '
        || 'The ensemble treats such a loss partly as a shock and returns {:,} people. The largest returns are to {}.',
        100 * {{ ensemble_constant('shock_from') }}, count(*), round(sum(recovery))::bigint,
        array_to_string(list_slice(list(geoid order by round(recovery, 3) desc, geoid asc), 1, 10), ', ')
    ) as message
from trends
where geo_level = 'county' and is_shocked
having count(*) > 0
union all
select
    'ensemble_trend_capped' as code,
    'ensemble' as subject,
    format(
        'Areas with a past change too large to carry forward: {:,}, such as {}. Their trends use it capped.',
        count(*), min(geoid)
    ) as message
from trends
where is_area and if(geo_level = 'county', is_capped, is_beyond_curves)
having count(*) > 0
