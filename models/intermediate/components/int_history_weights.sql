-- One row per ensemble launch year, county, purpose and year of history: what that year's people count for.
--   starts, ends    the two ends of each cohort change. Recent ones weigh more, and those of a shock far less.
--   children        the mean population while today's ages 0-4 were born; older_children, the same for 5-9.
--   births, deaths  the mean population at risk of the observed events.
with

timeline as (
    select
        timeline.first_year,
        timeline.step_years,
        (max(launches.year) - min(launches.year)) // (count(distinct launches.year) - 1) as spacing
    from {{ source('inputs', 'timeline') }} as timeline
    cross join {{ source('inputs', 'launches') }} as launches
    group by all
),

-- Annual history gives five overlapping changes a step, which together count as one.
changes as (
    select
        periods.launch_year,
        periods.place_id as county_id,
        periods.year,
        timeline.step_years,
        max(periods.disturbance) over (
            partition by periods.launch_year, periods.place_id order by periods.year range 4 preceding
        ) as worst_disturbance,
        (1 - 0.9 * worst_disturbance) * timeline.spacing / timeline.step_years
        / sqrt(1 + 2 * (periods.launch_year - periods.year) / timeline.step_years) as weight
    from {{ ref('int_ensemble_periods') }} as periods
    semi join {{ ref('int_areas') }} as areas on periods.place_id = areas.county_id
    cross join timeline
    qualify periods.year - timeline.step_years >= timeline.first_year
),

-- A year's events end in June. Deaths come from five-year survival, so their people are taken 2.5 years earlier still.
moments as (
    select
        launch_year,
        county_id,
        kind as purpose,
        year - if(kind = 'deaths', 3, 0.5) as moment,
        1 / count(*) over (partition by launch_year, county_id, kind) as weight
    from {{ ref('int_observed_components') }}
    union all
    select
        launch_year,
        county_id,
        unnest(['children', 'older_children']) as purpose,
        launch_year - unnest([2.5, 7.5]) as moment,
        1 as weight
    from {{ ref('int_ensemble_places') }}
    where geo_level = 'county'
)

select
    launch_year,
    county_id,
    unnest(['starts', 'ends']) as purpose,
    unnest([year - step_years, year]) as year,
    weight
from changes
union all
select
    moments.launch_year,
    moments.county_id,
    moments.purpose,
    history.year,
    sum(moments.weight * (1 - abs(history.year - greatest(moments.moment, timeline.first_year)) / timeline.spacing))
        as weight
from moments
cross join timeline
inner join {{ source('inputs', 'launches') }} as history
    on
        moments.launch_year = history.launch_year
        and abs(history.year - greatest(moments.moment, timeline.first_year)) < timeline.spacing
group by all
