-- One row per hazard, scenario, year, origin area, published or not, and destination county that anyone moves between.
with

destinations as (
    select
        hazard,
        scenario,
        year,
        geoid as origin_county_geoid,
        unnest(destination_geoids) as destination_geoid,
        unnest(destination_shares) as share
    from {{ published_ref('int_migration_ledger') }}
    where holder = 'county'
)

select
    origins.hazard,
    origins.scenario,
    origins.year::integer as year,
    origins.geoid as origin_geoid,
    destinations.destination_geoid,
    origins.leavers * destinations.share as persons,
    destinations.origin_county_geoid,
    origins.is_published
from {{ published_ref('int_migration_ledger') }} as origins
inner join destinations
    on
        origins.hazard = destinations.hazard and origins.scenario = destinations.scenario
        and origins.year = destinations.year and origins.county_geoid = destinations.origin_county_geoid
where origins.holder = 'area' and origins.leavers > 0
