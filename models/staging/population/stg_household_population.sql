-- One row per place, year, sex and age, and race where the study gives it.
select
    geoid,
    year,
    sex,
    race,
    age,
    population
from {{ source('inputs', 'household_population') }}
