-- One row per place and year in which the whole place was observed.
with

counted as (
    select
        geoid,
        year,
        sum(population) as population
    from {{ ref('stg_population') }}
    group by all
),

launch as (
    select * from counted
    where year = (select timeline.launch_year from {{ source('inputs', 'timeline') }} as timeline)
),

later_totals as (
    select * from {{ source('inputs', 'observed_totals') }}
    where year > (select timeline.launch_year from {{ source('inputs', 'timeline') }} as timeline)
),

years as (
    select year from counted
    union distinct
    select year from later_totals
),

areas as (
    select
        areas.area_id,
        years.year,
        years.year > launch.year as is_after_launch,
        coalesce(later_totals.population, counted.population) as population,
        launch.population = 0 as is_empty_at_launch
    from {{ ref('int_areas') }} as areas
    inner join launch on areas.geoid = launch.geoid
    cross join years
    left join counted on areas.geoid = counted.geoid and years.year = counted.year
    left join later_totals on areas.geoid = later_totals.geoid and years.year = later_totals.year
)

select
    places.geoid,
    areas.year::integer as year,
    places.geo_level,
    sum(areas.population) as population,
    areas.is_after_launch
from areas
inner join {{ ref('int_area_places') }} as members on areas.area_id = members.area_id
inner join {{ ref('int_places') }} as places on members.place_id = places.place_id
group by places.geoid, areas.year, places.geo_level, areas.is_after_launch
-- Files often leave out empty areas, such as open water.
having bool_and(areas.population is not null or areas.is_empty_at_launch) and count(areas.population) > 0
order by places.geoid, areas.year
