-- One row per scenario, place with a control and published year after the launch: how far the control fixes its total.
-- The variance of an error grows as years^1.5. A year that the control gives has none. Between two such years, the
-- launch being one, there is that of a straight line between known ends; after the last it grows anew.
with

anchors as (
    select distinct
        targets.scenario,
        targets.geoid,
        unnest([timeline.launch_year, targets.year]) as year,
        timeline.launch_year
    from {{ ref('int_control_targets') }} as targets
    cross join {{ source('inputs', 'timeline') }} as timeline
),

spans as (
    select
        *,
        lead(year) over (partition by scenario, geoid order by year) as next_year
    from anchors
),

years as (
    select
        spans.scenario,
        spans.geoid,
        years.year,
        years.year - spans.launch_year as since_launch,
        years.year - spans.year as since_anchor,
        spans.next_year - years.year as until_anchor,
        since_anchor + until_anchor as span,
        -- Growth is given up to the step that holds the control's last year.
        if(spans.next_year is null, years.year - 5 * (since_anchor // 5), years.year) as given_year
    from spans
    inner join {{ source('inputs', 'projection_years') }} as years
        on spans.year <= years.year and years.year < coalesce(spans.next_year, years.year + 1)
    where years.year > spans.launch_year
)

select
    scenario,
    geoid,
    year,
    given_year,
    coalesce(
        (until_anchor * pow(since_anchor, 1.5) + since_anchor * pow(until_anchor, 1.5)) / span
        - since_anchor * until_anchor / sqrt(span),
        pow(since_anchor, 1.5)
    ) / pow(since_launch, 1.5) as variance_left
from years
