-- One row per control and projected year: the people under it before raking.
select
    members.control_id,
    members.scenario,
    members.geoid,
    members.sex,
    members.race,
    members.age,
    baselines.year,
    sum(baselines.household_population) as household_population,
    sum(baselines.group_quarters_population) as group_quarters_population
from {{ ref('int_control_members') }} as members
inner join {{ ref('int_county_baselines') }} as baselines
    on members.county_id = baselines.county_id and members.group_id = baselines.group_id
group by all
