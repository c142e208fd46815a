-- One row per launch year, county or state above the areas, year of history and populated cell.
with

counties as (
    select
        history.launch_year,
        areas.county_id,
        areas.state_id,
        areas.county_id = areas.area_id as is_area,
        history.year,
        history.cell_id,
        sum(history.household_population) as household_population
    from {{ ref('int_household_history') }} as history
    inner join {{ ref('int_areas') }} as areas on history.area_id = areas.area_id
    group by all
)

select
    launch_year,
    county_id as place_id,
    year,
    cell_id,
    household_population
from counties
where not is_area
union all
select
    launch_year,
    state_id as place_id,
    year,
    cell_id,
    sum(household_population) as household_population
from counties
group by all
