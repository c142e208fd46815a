-- One row per scenario, zone, step, sex, race and age.
select
    people.scenario,
    zones.zone_set,
    zones.zone,
    people.year,
    people.sex,
    people.race,
    people.age,
    sum(zones.share * people.population) as population
from {{ published_ref('fct_population') }} as people
inner join {{ published_ref('dim_zone_areas') }} as zones on people.geoid = zones.geoid
group by all
