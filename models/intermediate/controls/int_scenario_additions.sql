-- One row per scenario, area, year and cell that gets people from a control whose own cells are all empty.
with

shortfalls as (
    select
        members.control_id,
        members.scenario,
        members.county_id,
        members.group_id,
        members.sex,
        members.race,
        adjustments.year,
        adjustments.borrowed_population
    from {{ ref('int_control_adjustments') }} as adjustments
    inner join {{ ref('int_control_members') }} as members on adjustments.control_id = members.control_id
    where adjustments.borrowed_population > 0
),

households as (
    select
        projected.county_id,
        projected.area_id,
        projected.year,
        cells.cell_id,
        cells.sex,
        cells.race,
        projected.household_population
    from {{ ref('int_projected_cells') }} as projected
    inner join {{ ref('int_cells') }} as cells on projected.cell_id = cells.cell_id
    -- The check on shortfalls skips the scan when no control needs it.
    where projected.run_id = 0 and projected.year in (select shortfalls.year from shortfalls)
),

short_counties as (
    select distinct * exclude (group_id) from shortfalls
),

short_groups as (
    select distinct * exclude (county_id) from shortfalls
),

area_households as (
    select
        households.county_id,
        households.area_id,
        households.year,
        households.sex,
        households.race,
        sum(households.household_population) as household_population
    from households
    semi join shortfalls on households.county_id = shortfalls.county_id
    group by all
),

wider_groups as (
    select
        needs.control_id,
        needs.year,
        people.area_id,
        sum(people.household_population) filter (
            where coalesce(needs.race = people.race, true) and coalesce(needs.sex = people.sex, true)
        ) as any_age,
        sum(people.household_population) filter (where coalesce(needs.race = people.race, true)) as any_sex,
        sum(people.household_population) as anyone
    from short_counties as needs
    inner join area_households as people on needs.county_id = people.county_id and needs.year = people.year
    group by all
),

-- Areas share by the first wider group that has people, and equally when the whole place is empty.
area_shares as (
    select
        control_id,
        year,
        area_id,
        coalesce(
            any_age / nullif(sum(any_age) over place, 0),
            any_sex / nullif(sum(any_sex) over place, 0),
            anyone / nullif(sum(anyone) over place, 0),
            1 / count(*) over place
        ) as share
    from wider_groups
    window place as (partition by control_id, year)
),

study_cells as (
    select
        year,
        cell_id,
        sum(household_population) as people
    from households
    group by all
),

-- Where a control spans several cells, they share as they do in the whole study.
cell_shares as (
    select
        needs.control_id,
        needs.scenario,
        needs.year,
        study_cells.cell_id,
        needs.borrowed_population * coalesce(
            study_cells.people / nullif(sum(study_cells.people) over control, 0), 1 / count(*) over control
        ) as people
    from short_groups as needs
    inner join {{ ref('int_control_groups') }} as cell_groups on needs.group_id = cell_groups.group_id
    inner join study_cells on cell_groups.cell_id = study_cells.cell_id and needs.year = study_cells.year
    window control as (partition by needs.control_id, needs.year)
)

select
    cell_shares.scenario,
    area_shares.area_id,
    cell_shares.year,
    cell_shares.cell_id,
    cell_shares.people * area_shares.share as household_population
from cell_shares
inner join area_shares on cell_shares.control_id = area_shares.control_id and cell_shares.year = area_shares.year
where cell_shares.people * area_shares.share > 0
order by area_shares.area_id
