-- One row per scenario, county, published year and cell: the baseline from which newcomers take their rates.
select
    people.scenario,
    places.place_id as county_id,
    people.year,
    cells.cell_id,
    people.household_population
from {{ ref('fct_county_population') }} as people
inner join {{ ref('int_places') }} as places on people.geoid = places.geoid
inner join {{ ref('int_cells') }} as cells
    on people.sex = cells.sex and people.race = cells.race and people.age = cells.age
