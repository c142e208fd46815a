-- One row per scenario, published county, year and cell: the people of its published areas.
with

counties as (
    select
        counties.county_id,
        counties.year,
        counties.cell_id,
        counties.published_household_population as household_population,
        counties.published_group_quarters_population as group_quarters_population,
        cell_groups.group_id
    from {{ published_ref('int_county_cells') }} as counties
    inner join {{ published_ref('int_control_groups') }} as cell_groups on counties.cell_id = cell_groups.cell_id
    where counties.published_household_population is not null
),

additions as (
    select additions.* from {{ published_ref('int_scenario_additions') }} as additions
    inner join {{ published_ref('int_areas') }} as areas on additions.area_id = areas.area_id
    where areas.is_published
)

{{ raked('counties', ['county_id', 'year', 'cell_id'], additions='additions') }}
