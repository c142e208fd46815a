-- One row per county and year.
select
    geoid,
    year,
    population
from {{ source('displacement', 'county_totals') }}
