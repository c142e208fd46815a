-- One row per hazard, scenario, year, origin county and income band.
{{ config(enabled=has_part('migration') and has_part('income')) }}
with

-- Many areas share a schedule, so they are summed before the bands multiply the rows.
leavers as (
    select
        leaver_cells.hazard,
        leaver_cells.scenario,
        leaver_cells.year,
        leaver_cells.origin_county_geoid,
        schedules.schedule_id,
        leaver_cells.cell_id,
        sum(leaver_cells.persons) as persons
    from {{ ref('int_leaver_cells') }} as leaver_cells
    inner join {{ ref('int_income_areas') }} as schedules on leaver_cells.area_id = schedules.area_id
    group by all
)

select
    leavers.hazard,
    leavers.scenario,
    leavers.year::integer as year,
    leavers.origin_county_geoid,
    bands.income_band,
    bands.income_band_label,
    sum(leavers.persons * rates.person_share) as persons,
    sum(leavers.persons * rates.households_per_person) as households
from leavers
inner join {{ ref('int_income_cell_rates') }} as rates
    on leavers.schedule_id = rates.schedule_id and leavers.cell_id = rates.cell_id
inner join {{ ref('dim_income_bands') }} as bands on rates.income_band = bands.income_band
group by all
order by all
