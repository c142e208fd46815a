-- One row per launch year, place and year of its history, empty places included.
with

areas as (
    select
        launch_year,
        area_id,
        year,
        sum(household_population) as household_population,
        sum(household_population + group_quarters_population) as population
    from {{ ref('int_household_history') }}
    group by all
)

select
    launches.launch_year,
    members.place_id,
    launches.year,
    coalesce(sum(areas.household_population), 0) as household_population,
    coalesce(sum(areas.population), 0) as population
from {{ source('inputs', 'launches') }} as launches
cross join {{ ref('int_area_places') }} as members
left join areas
    on launches.launch_year = areas.launch_year and launches.year = areas.year and members.area_id = areas.area_id
group by all
