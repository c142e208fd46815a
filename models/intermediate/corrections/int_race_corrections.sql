-- One row per area, year before 2020 and cell: what it would have gained under the 2020 census's race coding.
-- People only move between the races of one area, sex and age.
with

entries as (
    select
        area_id,
        year,
        cell_id,
        population
    from {{ ref('int_population_history') }}
    union all
    select
        area_id,
        year,
        cell_id,
        correction as population
    from {{ ref('int_population_corrections') }}
),

people as (
    select
        entries.area_id,
        entries.year,
        entries.cell_id,
        cells.sex,
        cells.age,
        recoding.factor,
        sum(entries.population) as population
    from entries
    inner join {{ ref('int_areas') }} as areas on entries.area_id = areas.area_id
    inner join {{ ref('int_cells') }} as cells on entries.cell_id = cells.cell_id
    inner join {{ ref('int_race_recoding') }} as recoding
        on areas.county_id = recoding.county_id and cells.race = recoding.race
    where entries.year < 2020
    group by all
)

select
    area_id,
    year,
    cell_id,
    {{ shifted_between_races('population', 'factor', 'area_id, year, sex, age') }} - population as correction
from people
