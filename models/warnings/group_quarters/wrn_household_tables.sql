-- One row per place that a household table contradicts, and per gap that leaves group quarters to a guess.
with

places as (
    select * from {{ ref('int_places') }}
),

differences as (
    select * from {{ ref('int_group_quarters_differences') }}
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

covered as (
    select distinct
        members.area_id,
        differences.data_year
    from differences
    inner join {{ ref('int_area_places') }} as members on differences.place_id = members.place_id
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
    select * from {{ ref('int_areas') }}
    qualify count(*) over (partition by state_id) = 1
),

spread_evenly as (
    select distinct
        'group_quarters_spread_evenly' as code,
        lone_areas.geoid as subject,
        format(
            '{} is the study''s only area in its state, so none of its cells stands out and its group quarters '
            || 'are placed by age alone. Give them by age, or add other areas.',
            lone_areas.geoid
        ) as message
    from lone_areas
    inner join {{ ref('stg_group_quarters') }} as totals
        on totals.geoid in (lone_areas.geoid, lone_areas.tract_geoid, lone_areas.county_geoid, lone_areas.state_geoid)
    semi join {{ ref('int_group_quarters_years') }} as data_years on totals.year = data_years.data_year
    anti join covered on lone_areas.area_id = covered.area_id and totals.year = covered.data_year
    where
        totals.age is null and totals.population > 0
        and (select timeline.has_ages from {{ source('inputs', 'timeline') }} as timeline)
)

select * from households_over_total
union all
select * from not_covered
union all
select * from spread_evenly
