-- One row per scenario, area, year and cell that gets people from a control whose own cells are all empty.
{{ config(materialized='table' if has_part('adjustments') else 'ephemeral') }}
with

needs as (
    select distinct * exclude (county_id) from {{ ref('int_control_shortfalls') }}
),

study_cells as (
    select
        year,
        cell_id,
        sum(household_population) as people
    from {{ ref('int_county_cells') }}
    group by all
),

-- Where a control spans several cells, they share as they do in the whole study.
cell_shares as (
    select
        needs.control_id,
        needs.scenario,
        needs.year,
        needs.group_id,
        study_cells.cell_id,
        needs.borrowed_population * coalesce(
            study_cells.people / nullif(sum(study_cells.people) over control, 0), 1 / count(*) over control
        ) as people
    from needs
    inner join {{ ref('int_control_groups') }} as cell_groups on needs.group_id = cell_groups.group_id
    inner join study_cells on cell_groups.cell_id = study_cells.cell_id and needs.year = study_cells.year
    window control as (partition by needs.control_id, needs.year)
)

select
    cell_shares.scenario,
    area_shares.county_id,
    area_shares.area_id,
    cell_shares.year,
    cell_shares.group_id,
    cell_shares.cell_id,
    cell_shares.people * area_shares.share as household_population,
    0::double as group_quarters_population
from cell_shares
inner join {{ ref('int_shortfall_areas') }} as area_shares
    on cell_shares.control_id = area_shares.control_id and cell_shares.year = area_shares.year
where cell_shares.people * area_shares.share > 0
