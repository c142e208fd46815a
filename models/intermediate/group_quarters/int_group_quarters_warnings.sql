-- One row per cap, disagreement or borrowed year in the group-quarters data.
with

places as (
    select * from {{ ref('int_places') }}
),

history_years as (
    select * from {{ ref('int_history_years') }}
),

differences as (
    select * from {{ ref('int_group_quarters_differences') }}
),

placed as (
    select
        members.place_id,
        quarters.data_year,
        sum(quarters.group_quarters_population) as people
    from {{ ref('int_group_quarters') }} as quarters
    inner join {{ ref('int_area_places') }} as members on quarters.area_id = members.area_id
    group by all
),

given as (
    select
        geoid,
        year,
        sum(population) as people
    from {{ ref('stg_group_quarters') }}
    where year in (select data_years.data_year from {{ ref('int_group_quarters_years') }} as data_years)
    group by all
),

levels as (
    select distinct
        year,
        length(geoid) as digits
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
            places.geoid, coalesce(placed.people, 0), levels.year, coalesce(given.people, 0)
        ) as message
    from levels
    inner join places on levels.digits = length(places.geoid)
    left join given on places.geoid = given.geoid and levels.year = given.year
    left join placed on places.place_id = placed.place_id and levels.year = placed.data_year
    where abs(coalesce(placed.people, 0) - coalesce(given.people, 0)) > 0.05
),

households_over_total as (
    select
        'households_exceed_population' as code,
        places.geoid as subject,
        format(
            'The household table for {} in {} exceeds the population by {:,.1f} people in {} cells, which get '
            || 'no group quarters.',
            places.geoid, differences.data_year, sum(differences.households_over_total), count(*)
        ) as message
    from differences
    inner join places on differences.place_id = places.place_id
    where differences.households_over_total > 1e-6
    group by places.geoid, differences.data_year
),

differenced as (
    select distinct
        place_id,
        data_year
    from differences
),

covered as (
    select distinct
        members.area_id,
        differenced.data_year
    from differenced
    inner join {{ ref('int_area_places') }} as members on differenced.place_id = members.place_id
),

not_covered as (
    select
        'household_table_missing' as code,
        history.year::varchar as subject,
        format(
            '{} populated areas, such as {}, are not in the household table for {}. They have group quarters '
            || 'only where the group_quarters input gives them.',
            count(distinct history.area_id), min(places.geoid), history.year
        ) as message
    from {{ ref('int_population_history') }} as history
    semi join covered as years on history.year = years.data_year
    anti join covered on history.area_id = covered.area_id and history.year = covered.data_year
    inner join places on history.area_id = places.place_id
    group by history.year
),

lone_areas as (
    select
        min(area_id) as area_id,
        min(geoid) as geoid
    from {{ ref('int_areas') }}
    group by state_id
    having count(*) = 1
),

spread_evenly as (
    select distinct
        'group_quarters_spread_evenly' as code,
        lone_areas.geoid as subject,
        format(
            '{} is the study''s only area in its state, so none of its cells stands out and its group quarters '
            || 'are taken from all ages alike. Give them by age, or add other areas.',
            lone_areas.geoid
        ) as message
    from lone_areas
    inner join {{ ref('stg_group_quarters') }} as totals on starts_with(lone_areas.geoid, totals.geoid)
    semi join levels on totals.year = levels.year
    anti join covered on lone_areas.area_id = covered.area_id and totals.year = covered.data_year
    where totals.age is null and totals.population > 0
),

borrowed_years as (
    select
        'group_quarters_year_borrowed' as code,
        group_quarters_year::varchar as subject,
        format(
            'No group-quarters data for {}: that of {} is used, capped at each cell.',
            string_agg(distinct year::varchar, ', ' order by year::varchar), group_quarters_year
        ) as message
    from history_years
    where group_quarters_year != year
    group by group_quarters_year
),

none_at_launch as (
    select
        'no_group_quarters' as code,
        launch_year::varchar as subject,
        format(
            'No group-quarters data for {} or earlier: runs from that year treat everyone as living in a '
            || 'household, so dormitories and prisons age in place.',
            launch_year
        ) as message
    from history_years
    where group_quarters_year is null and year = launch_year
)

select * from totals_not_met
union all
select * from households_over_total
union all
select * from not_covered
union all
select * from spread_evenly
union all
select * from borrowed_years
union all
select * from none_at_launch
