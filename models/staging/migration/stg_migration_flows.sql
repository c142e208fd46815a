-- One row per origin county, destination and year.
select
    origin as origin_geoid,
    destination as destination_geoid,
    year,
    kind,
    persons
from {{ source('migration', 'migration_flows') }}
