-- One row per scenario, county, published year and cell.
with

counties as (
    select
        counties.*,
        cell_groups.group_id
    from {{ published_ref('int_county_cells') }} as counties
    inner join {{ published_ref('int_control_groups') }} as cell_groups on counties.cell_id = cell_groups.cell_id
)

{{ raked('counties', ['county_id', 'year', 'cell_id']) }}
