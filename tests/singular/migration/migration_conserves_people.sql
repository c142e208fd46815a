-- In every step, as many people live somewhere after the moves as survived before them, and each flow has both ends.
with

ledger as (
    select * from {{ ref('int_migration_ledger') }}
    where holder != 'county'
),

totals as (
    select * from {{ ref('fct_displaced_totals') }}
    where geo_level = 'county'
),

flows as (
    select
        hazard,
        scenario,
        year,
        origin_county_geoid,
        destination_geoid,
        sum(persons) as persons
    from {{ ref('int_area_flows') }}
    group by all
),

entries as (
    select
        hazard,
        scenario,
        year,
        county_geoid as geoid,
        survivors as expected,
        0 as published
    from ledger
    union all
    select
        hazard,
        scenario,
        year,
        unnest([origin_county_geoid, destination_geoid]) as geoid,
        unnest([-persons, persons]) as expected,
        0 as published
    from flows
    union all
    select
        hazard,
        scenario,
        year,
        geoid,
        0 as expected,
        household_population as published
    from totals
)

-- Flows cancel over all counties, so agreement in each county is also conservation overall.
select
    hazard,
    scenario,
    year,
    geoid,
    sum(published - expected) as excess
from entries
-- Where a county is not published whole, the marts hold only a part of it.
where
    geoid not in (
        select places.geoid from {{ ref('int_places') }} as places
        where not places.is_published_whole
    )
group by all
having not coalesce({{ is_close('sum(published)', 'sum(expected)') }}, false)
