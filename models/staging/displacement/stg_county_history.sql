-- One row per county, year, sex, race and age.
select
    geoid,
    year,
    sex,
    race,
    age,
    population
from {{ source('displacement', 'county_history') }}
