-- One row per county and census year: its group quarters by the estimates that led up to the census, and as revised.
with

placed as (
    select
        areas.county_id,
        quarters.data_year,
        sum(quarters.group_quarters_population) as population
    from {{ ref('int_group_quarters') }} as quarters
    inner join {{ ref('int_areas') }} as areas on quarters.area_id = areas.area_id
    group by all
)

select
    places.place_id as county_id,
    superseded.year as census_year,
    superseded.population as estimated,
    coalesce(placed.population, 0) as revised
from {{ source('inputs', 'superseded_group_quarters') }} as superseded
inner join {{ ref('int_places') }} as places on superseded.geoid = places.geoid
left join placed on places.place_id = placed.county_id and superseded.year = placed.data_year
cross join {{ source('inputs', 'timeline') }} as timeline
where
    not timeline.as_published
    and exists (
        select 1 from {{ ref('int_group_quarters_years') }} as years
        where superseded.year - years.data_year between 1 and 9
    )
    and superseded.year <= timeline.launch_year
