-- One row per fallback or doubt in the age model.
with

events as (
    select * from {{ ref('fct_displacement_events') }}
),

coefficients as (
    select * from {{ ref('fct_displacement_coefficients') }}
),

fitted_events as (
    select distinct
        geoid,
        year
    from {{ ref('int_event_cohort_changes') }}
),

warnings as (
    select
        'shipped_coefficients_used' as code,
        format(
            '{} of the 36 sex and age groups use the shipped coefficients: a fit of the study''s own needs '
            || 'county_history for five events, in each event''s year and the six before.', count(*)
        ) as message
    from coefficients
    -- A bare dbt build runs this part for studies that make no use of it.
    where
        fitted_on = 'shipped'
        and (exists (from {{ ref('stg_county_totals') }}) or exists (from {{ source('migration', 'hazard') }}))
    having count(*) > 0
    union all
    select
        'events_without_history' as code,
        format(
            '{} events, such as {}, are not in the fit: county_history lacks their county or their years.',
            count(*), min(events.geoid || ' in ' || events.year)
        ) as message
    from events
    anti join fitted_events on events.geoid = fitted_events.geoid and events.year = fitted_events.year
    where not events.is_excluded and exists (select 1 from {{ ref('stg_county_history') }})
    having count(*) > 0
    union all
    select
        'census_year_events' as code,
        format(
            '{} events in the fit fall in a census year and may be re-basing, not displacement. '
            || 'displacement.exclude_census_years leaves them out.', count(*)
        ) as message
    from fitted_events
    where year % 10 = 0
    having count(*) > 0
    union all
    select
        'exclusion_matches_no_event' as code,
        format('No event matches {}.', concat_ws(' in ', exclusions.geoid, exclusions.year)) as message
    from {{ source('displacement', 'event_exclusions') }} as exclusions
    anti join events on exclusions.geoid = events.geoid and coalesce(exclusions.year, events.year) = events.year
    where exclusions.geoid is not null
    union all
    select
        'mobility_floored' as code,
        format(
            'For {} sex and age groups the fit says that next to nobody leaves at some size of loss. '
            || 'A hazard moves them at a twentieth of the ordinary rate.', count(*)
        ) as message
    from coefficients
    where least(b, b + c * lowest_h) < 0.05
    having count(*) > 0
)

select
    code,
    'displacement' as subject,
    message
from warnings
