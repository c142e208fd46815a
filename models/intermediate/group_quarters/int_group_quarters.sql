-- One row per year of group-quarters data, area and cell that has people in group quarters.
with

given as (
    select
        areas.area_id,
        data_years.data_year,
        cells.cell_id,
        least(given.population, history.population) as group_quarters_population
    from {{ ref('stg_group_quarters') }} as given
    inner join {{ ref('int_group_quarters_years') }} as data_years on given.year = data_years.data_year
    inner join {{ ref('int_areas') }} as areas on given.geoid = areas.geoid
    inner join {{ ref('int_cells') }} as cells
        on given.sex = cells.sex and given.age = cells.age and coalesce(given.race = cells.race, true)
    inner join {{ ref('int_population_history') }} as history
        on
            areas.area_id = history.area_id and data_years.population_year = history.year
            and cells.cell_id = history.cell_id
    where data_years.is_by_cell and given.population > 0
)

select * from given
union all by name
select * from {{ ref('int_group_quarters_fitted') }}
