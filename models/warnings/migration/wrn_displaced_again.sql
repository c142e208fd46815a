-- One row per hazard that displaces many of a county's arrivals again, unless they are set to avoid it.
{% set many_of_the_arrivals, fewest_people = 0.1, 10 %}
with

newcomers as (
    select
        hazard,
        geoid,
        sum(arrivals) as arrived,
        sum(leavers) as left_again
    from {{ ref('int_migration_ledger') }}
    where holder = 'county'
    group by hazard, scenario, geoid
    having left_again >= greatest({{ many_of_the_arrivals }} * arrived, {{ fewest_people }})
)

select
    'arrivals_displaced_again' as code,
    newcomers.hazard as subject,
    format(
        '{:.0f}% or more of the arrivals are displaced again in {} of the counties. In {}, up to {:,.0f} leave again '
        || 'of {:,.0f} who arrive. Set migration.avoid_hazard to true if they would pass such places over.',
        {{ 100 * many_of_the_arrivals }}::double, count(distinct newcomers.geoid),
        arg_max(newcomers.geoid, newcomers.left_again), max(newcomers.left_again),
        arg_max(newcomers.arrived, newcomers.left_again)
    ) as message
from newcomers
cross join {{ source('migration', 'migration_settings') }} as settings
where not settings.avoid_hazard
group by newcomers.hazard
