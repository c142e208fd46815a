-- One row per scenario, area, year, sex, race and age.
select
    people.scenario,
    people.geoid,
    people.year::integer as year,
    cells.sex,
    cells.race,
    cells.age::integer as age,
    people.household_population + people.group_quarters_population as population,
    people.household_population,
    people.group_quarters_population,
    people.is_interpolated
from {{ published_ref('int_scenario_cells') }} as people
inner join {{ published_ref('int_cells') }} as cells on people.cell_id = cells.cell_id
