-- One row per backtest run, year observed by age, place and cell, empty cells included.
with

areas as (
    select
        runs.run_id,
        runs.launch_year,
        projected.year,
        projected.area_id,
        projected.cell_id,
        projected.household_population + projected.group_quarters_population as projected,
        coalesce(history.population, 0) as observed
    from {{ ref('int_projected_cells') }} as projected
    inner join {{ source('inputs', 'runs') }} as runs on projected.run_id = runs.run_id
    inner join {{ source('backtest', 'scored_years') }} as scored_years
        on runs.launch_year = scored_years.launch_year and projected.year = scored_years.year
    left join {{ ref('int_population_history') }} as history
        on
            projected.area_id = history.area_id and projected.year = history.year
            and projected.cell_id = history.cell_id
    where projected.run_id > 0 and scored_years.has_cells
)

select
    areas.run_id,
    areas.year,
    members.place_id,
    areas.cell_id,
    sum(areas.projected) as projected,
    sum(areas.observed) as observed
from areas
inner join {{ ref('int_area_places') }} as members on areas.area_id = members.area_id
inner join {{ ref('int_backtest_observed') }} as places
    on areas.launch_year = places.launch_year and areas.year = places.year and members.place_id = places.place_id
where places.has_cells
group by all
