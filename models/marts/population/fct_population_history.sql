-- One row per place and year in which the whole place was observed.
with

counts as (
    select * from {{ ref('int_area_counts') }}
),

years as (
    select distinct year from counts
),

areas as (
    select
        launch.area_id,
        years.year,
        years.year > launch.year as is_after_launch,
        coalesce(case when is_after_launch then counts.in_totals end, counts.in_cells) as population,
        launch.in_cells = 0 as is_empty_at_launch
    from counts as launch
    inner join {{ source('inputs', 'timeline') }} as timeline on launch.year = timeline.launch_year
    cross join years
    left join counts on launch.area_id = counts.area_id and years.year = counts.year
)

select
    places.geoid,
    areas.year::integer as year,
    places.geo_level,
    sum(areas.population) as population,
    areas.is_after_launch
from areas
inner join {{ ref('int_area_places') }} as members on areas.area_id = members.area_id and members.is_published
inner join {{ ref('int_places') }} as places on members.place_id = places.place_id
group by places.geoid, areas.year, places.geo_level, areas.is_after_launch
-- Files often leave out empty areas, such as open water.
having bool_and(areas.population is not null or areas.is_empty_at_launch) and count(areas.population) > 0
order by places.geoid, areas.year
