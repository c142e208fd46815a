-- One row per place and year whose group quarters could not be placed as given, and per year of them that is
-- spread for want of ages.
with

places as (
    select * from {{ ref('int_places') }}
),

placed as (
    {{ rolled_up(ref('int_group_quarters'), ['data_year'], ['group_quarters_population']) }}
),

given as (
    select
        places.geoid,
        places.geo_level,
        given.year,
        sum(given.population) as people
    from {{ ref('stg_group_quarters') }} as given
    inner join places on given.geoid = places.geoid
    semi join {{ ref('int_group_quarters_years') }} as data_years on given.year = data_years.data_year
    group by all
),

levels as (
    select distinct
        year,
        geo_level
    from given
),

-- An area that the counts leave out has none, so people placed there are a disagreement too.
totals_not_met as (
    select
        'group_quarters_total_not_met' as code,
        places.geoid as subject,
        format(
            '{} has {:,.1f} people in group quarters in {} where the input gives {:,.1f}. They are capped at '
            || 'the population of each cell, and household tables take precedence over totals.',
            places.geoid, coalesce(placed.group_quarters_population, 0), levels.year, coalesce(given.people, 0)
        ) as message
    from levels
    inner join places on levels.geo_level = places.geo_level
    left join given on places.geoid = given.geoid and levels.year = given.year
    left join placed on places.place_id = placed.place_id and levels.year = placed.data_year
    where abs(coalesce(placed.group_quarters_population, 0) - coalesce(given.people, 0)) > 0.05
),

spread as (
    select
        'group_quarters_spread_evenly' as code,
        levels.year::varchar as subject,
        format(
            'The group quarters of {} are by {}, and without ages nothing shows which areas hold them. They are '
            || 'spread in proportion to population. Give them for the study''s own areas.',
            levels.year, levels.geo_level
        ) as message
    from levels
    anti join {{ ref('int_areas') }} as areas on levels.geo_level = areas.geo_level
    inner join {{ source('inputs', 'timeline') }} as timeline on not timeline.has_ages
)

select * from totals_not_met
union all
select * from spread
