-- One row per scenario, zone, year from the launch to the horizon, sex and single age.
select
    people.scenario,
    zones.zone_set,
    zones.zone,
    people.year,
    people.sex,
    people.age,
    sum(zones.share * people.population) as population
from {{ published_ref('fct_annual_ages') }} as people
inner join {{ published_ref('dim_zone_areas') }} as zones on people.geoid = zones.geoid
group by all
