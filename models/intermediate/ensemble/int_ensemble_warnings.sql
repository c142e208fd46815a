-- One row per county treated as shocked, and per state with capped trends, when the ensemble is published.
with

trends as (
    select
        trends.*,
        places.geoid
    from {{ ref('int_ensemble_trends') }} as trends
    inner join {{ source('inputs', 'runs') }} as runs on trends.launch_year = runs.launch_year
    inner join {{ ref('int_places') }} as places on trends.place_id = places.place_id
    where runs.run_id = 0 and runs.method = 'ensemble'
)

select
    'ensemble_shock' as code,
    left(geoid, 2) as subject,
    format(
        'In state {}, {:,} counties lost over {:.0f}% of their households'' people in the ten years to the launch. '
        || 'The ensemble treats that partly as a shock, and returns {:,} people to them: {}.',
        left(geoid, 2), count(*), 100 * {{ ensemble_constant('shock_from') }}, round(sum(recovery))::bigint,
        string_agg(geoid, ', ' order by geoid)
    ) as message
from trends
where geo_level = 'county' and recovery > 0
group by left(geoid, 2)
union all
select
    'ensemble_trend_capped' as code,
    left(geoid, 2) as subject,
    format(
        '{:,} areas of state {}, such as {}, had a change too large to carry forward. Their trends use it capped.',
        count(*), left(geoid, 2), min(geoid)
    ) as message
from trends
where is_area and is_capped
group by left(geoid, 2)
