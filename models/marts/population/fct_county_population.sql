-- One row per scenario, county, year, sex, race and age.
select
    people.scenario,
    places.geoid,
    {{ cell_columns() }},
    places.state_geoid
from {{ published_ref('int_county_scenario_cells') }} as people
inner join {{ published_ref('int_places') }} as places on people.county_id = places.place_id
inner join {{ published_ref('int_cells') }} as cells on people.cell_id = cells.cell_id
where cells.age is not null
