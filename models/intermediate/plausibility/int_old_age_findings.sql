-- One row per scenario and place whose share of old people leaves the range that its launch allows.
with

places as (
    select
        *,
        year - min(year) over place as years_ahead,
        arg_min(from_65 / nullif(population, 0), year) over place as launch_65,
        arg_min(from_85 / nullif(population, 0), year) over place as launch_85
    from {{ ref('int_old_ages') }}
    window place as (partition by scenario, place_id)
),

-- A place that is old already may grow older still: up to 40% of its 65+ may come to be 85+.
ranges as (
    select
        'old_age_share_implausible' as code,
        scenario,
        place_id,
        year,
        population as base,
        unnest(['share aged 65+', 'share aged 85+']) as measure,
        unnest([from_65, from_85]) as people,
        unnest([launch_65, launch_85]) as at_launch,
        unnest([least(launch_65, 0.2) / 2, least(launch_85, 0.03) / 3]) as lowest,
        unnest([
            greatest(launch_65, 0.2) + 0.1 + 0.003 * years_ahead,
            greatest(launch_85, 0.4 * launch_65, 0.05) + 0.02 + 0.001 * years_ahead
        ]) as highest
    from places
    where years_ahead > 0
)

{{ worst_findings('ranges') }}
