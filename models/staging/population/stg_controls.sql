-- One row per scenario, place, year and whichever of sex, race and age the scenario has.
select
    scenario,
    geoid,
    year,
    sex,
    race,
    age,
    population
from {{ source('inputs', 'controls') }}
