-- One row per scenario, county or state, published year and age group.
with

counties as (
    select
        people.scenario,
        people.county_id,
        people.year,
        cells.age,
        sum(people.household_population + people.group_quarters_population) as population,
        sum(if(cells.sex = 'male', people.household_population, 0)) as household_men,
        sum(if(cells.sex = 'female', people.household_population, 0)) as household_women
    from {{ ref('int_county_scenario_cells') }} as people
    inner join {{ ref('int_cells') }} as cells on people.cell_id = cells.cell_id
    where cells.age is not null
    group by all
)

select * rename (county_id as place_id) from counties
union all by name
select
    counties.scenario,
    places.state_id as place_id,
    counties.year,
    counties.age,
    sum(counties.population) as population,
    sum(counties.household_men) as household_men,
    sum(counties.household_women) as household_women
from counties
inner join {{ ref('int_places') }} as places on counties.county_id = places.place_id
group by all
