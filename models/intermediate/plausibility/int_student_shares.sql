-- One row per scenario, student area and year of the first 20: its people in households, and those aged 15-24.
{% set least_share, least_people, most_years = 0.35, 300, 20 %}
with

student_areas as (
    select launch.area_id
    from {{ ref('int_launch_cells') }} as launch
    semi join {{ source('inputs', 'timeline') }} as timeline on launch.launch_year = timeline.launch_year
    inner join {{ ref('int_cells') }} as cells on launch.cell_id = cells.cell_id
    group by launch.area_id
    having
        sum(launch.household_population) >= {{ least_people }}
        and weighted_avg((cells.age in (15, 20))::integer, launch.household_population) >= {{ least_share }}
)

select
    people.scenario,
    people.area_id,
    people.year,
    sum(people.household_population) as household_population,
    sum(if(cells.age in (15, 20), people.household_population, 0)) as young
from {{ ref('int_scenario_cells') }} as people
inner join {{ ref('int_cells') }} as cells on people.cell_id = cells.cell_id
semi join {{ source('inputs', 'timeline') }} as timeline on people.year <= timeline.launch_year + {{ most_years }}
where people.area_id in (select student_areas.area_id from student_areas)
group by all
