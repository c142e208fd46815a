-- One row per county, published year and cell, before controls: the areas are summed once for all scenarios.
with

counties as (
    select
        areas.county_id,
        projected.year,
        projected.cell_id,
        sum(projected.household_population) as household_population,
        sum(projected.group_quarters_population) as group_quarters_population
    from {{ ref('int_projected_cells') }} as projected
    inner join {{ ref('int_areas') }} as areas on projected.area_id = areas.area_id
    where projected.run_id = 0
    group by all
)

select * from counties
order by county_id
