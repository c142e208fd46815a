-- One row per scenario, county, published year and cell: its baseline, published or not, at whose rates arrivals live.
with

counties as (
    select
        counties.*,
        cell_groups.group_id
    from {{ ref('int_county_cells') }} as counties
    inner join {{ ref('int_control_groups') }} as cell_groups on counties.cell_id = cell_groups.cell_id
)

{{ raked(
    'counties', ['county_id', 'year', 'cell_id'],
    additions=ref('int_scenario_additions'), factors=ref('int_scenario_factors')
) }}
