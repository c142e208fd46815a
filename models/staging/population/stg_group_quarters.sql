-- One row per place, year and whichever of sex, race and age the study gives.
select
    geoid,
    year,
    sex,
    race,
    age,
    population
from {{ source('inputs', 'group_quarters') }}
