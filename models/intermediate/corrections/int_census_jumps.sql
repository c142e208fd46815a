-- One row per county, census year and cell: its people by the estimates that led up to the census, and as revised.
-- The revision is put under the older race coding, since int_race_corrections takes care of the rest.
select
    areas.area_id,
    superseded.year as census_year,
    cells.cell_id,
    superseded.population as estimated,
    {{ shifted_between_races(
        'coalesce(history.population, 0)', 'coalesce(1 / recoding.factor, 1)',
        'areas.area_id, superseded.year, cells.sex, cells.age'
    ) }} as revised
from {{ source('inputs', 'superseded_population') }} as superseded
inner join {{ ref('int_areas') }} as areas on superseded.geoid = areas.geoid
inner join {{ ref('int_cells') }} as cells
    on superseded.race = cells.race and superseded.sex = cells.sex and superseded.age = cells.age
left join {{ ref('int_population_history') }} as history
    on areas.area_id = history.area_id and superseded.year = history.year and cells.cell_id = history.cell_id
left join {{ ref('int_race_recoding') }} as recoding
    on superseded.year = 2020 and areas.county_id = recoding.county_id and cells.race = recoding.race
cross join {{ source('inputs', 'timeline') }} as timeline
where superseded.year <= timeline.launch_year and not timeline.as_published
