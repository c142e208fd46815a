-- One row per county or urbanized area, year and population group observed.
select
    area_type,
    area_id,
    year,
    population_group,
    population
from {{ source('urban', 'group_counts') }}
