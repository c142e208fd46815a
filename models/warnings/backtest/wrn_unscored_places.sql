-- One row per scored year and level at which some places could not be scored.
with

unscored as (
    select distinct
        scored_years.year,
        places.geo_level,
        places.geoid
    from {{ source('backtest', 'scored_years') }} as scored_years
    cross join {{ ref('int_places') }} as places
    left join {{ ref('int_backtest_observed') }} as observed
        on
            scored_years.launch_year = observed.launch_year and scored_years.year = observed.year
            and places.place_id = observed.place_id
    where observed.place_id is null and places.is_published
)

select
    'backtest_places_not_observed' as code,
    format('{} {}', geo_level, year) as subject,
    format(
        'The {} data lacks all or part of {:,} places at the {} level, such as {}. They are not scored.',
        year, count(*), replace(geo_level, '_', ' '), min(geoid)
    ) as message
from unscored
group by year, geo_level
