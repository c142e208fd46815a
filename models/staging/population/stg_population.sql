-- One row per area, year, sex, race and age observed.
select
    geoid,
    year,
    sex,
    race,
    age,
    population
from {{ source('inputs', 'population') }}
