-- One row per scenario, area, year, sex, race and age.
select
    people.scenario,
    people.geoid,
    {{ cell_columns() }},
    people.is_interpolated
from {{ published_ref('int_scenario_cells') }} as people
inner join {{ published_ref('int_cells') }} as cells on people.cell_id = cells.cell_id
where cells.age is not null and people.is_published
