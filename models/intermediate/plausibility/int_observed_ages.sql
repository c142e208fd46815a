-- One row per county or state, year of the 20 up to the launch, and age group. Group quarters are the launch's in
-- every year, as they are in the projection.
with

households as (
    select
        history.place_id,
        history.year,
        history.cell_id,
        history.household_population,
        history.household_population as population
    from {{ ref('int_place_households') }} as history
    inner join {{ source('inputs', 'timeline') }} as timeline on history.launch_year = timeline.launch_year
    inner join {{ ref('int_places') }} as places on history.place_id = places.place_id
    where history.year >= timeline.launch_year - 20 and places.geo_level in ('county', 'state')
),

years as (
    select distinct year from households
),

group_quarters as (
    select
        unnest([places.county_id, places.state_id]) as place_id,
        years.year,
        counties.cell_id,
        0 as household_population,
        counties.group_quarters_population as population
    from {{ ref('int_county_cells') }} as counties
    inner join {{ source('inputs', 'timeline') }} as timeline on counties.year = timeline.launch_year
    inner join {{ ref('int_places') }} as places on counties.county_id = places.place_id
    cross join years
    where counties.group_quarters_population > 0
),

people as (
    select * from households
    union all
    select * from group_quarters
)

select
    people.place_id,
    people.year,
    cells.age,
    sum(people.population) as population,
    sum(if(cells.sex = 'male', people.household_population, 0)) as household_men,
    sum(if(cells.sex = 'female', people.household_population, 0)) as household_women
from people
inner join {{ ref('int_cells') }} as cells on people.cell_id = cells.cell_id
where cells.age is not null
group by all
