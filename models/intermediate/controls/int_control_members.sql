-- One row per scenario, controlled county and control group, with the control that it is raked to.
-- A control is a scenario's series for one place and one value of each dimension that the scenario has.
with

shapes as (
    select
        scenario,
        geoid,
        count(sex) > 0 as by_sex,
        count(race) > 0 as by_race,
        count(age) > 0 as by_age
    from {{ ref('stg_controls') }}
    group by scenario, geoid
),

counties as (
    select distinct
        county_id,
        unnest([county_geoid, state_geoid, 'US']) as geoid
    from {{ ref('int_areas') }}
),

cell_groups as (
    select distinct
        group_id,
        sex,
        race,
        age
    from {{ ref('int_control_groups') }}
),

members as (
    select
        shapes.scenario,
        shapes.geoid,
        counties.county_id,
        cell_groups.group_id,
        case when shapes.by_sex then cell_groups.sex end as sex,
        case when shapes.by_race then cell_groups.race end as race,
        case when shapes.by_age then cell_groups.age end as age
    from shapes
    inner join counties on shapes.geoid = counties.geoid
    cross join cell_groups
)

select
    *,
    dense_rank() over (order by scenario, geoid, race, sex, age)::integer as control_id
from members
