-- One row per hazard, scenario, place and year, at every level and for the outside counties.
with

ledger as (
    select * from {{ ref('int_migration_ledger') }}
),

rolled_up as (
    select
        ledger.hazard,
        ledger.scenario,
        members.place_id,
        ledger.year,
        sum(ledger.households) as household_population,
        sum(ledger.leavers) as leavers,
        sum(ledger.arrivals) as arrivals
    from ledger
    inner join {{ ref('int_area_places') }} as members on ledger.area_id = members.area_id
    group by all
)

select
    rolled_up.hazard,
    rolled_up.scenario,
    places.geoid,
    rolled_up.year::integer as year,
    places.geo_level,
    false as is_outside_study,
    baseline.household_population + baseline.group_quarters_population as baseline_population,
    rolled_up.household_population + baseline.group_quarters_population as population,
    rolled_up.household_population,
    rolled_up.leavers,
    rolled_up.arrivals
from rolled_up
inner join {{ ref('int_places') }} as places on rolled_up.place_id = places.place_id
inner join {{ ref('int_scenario_totals') }} as baseline
    on
        rolled_up.scenario = baseline.scenario and rolled_up.place_id = baseline.place_id
        and rolled_up.year = baseline.year
union all
select
    hazard,
    scenario,
    geoid,
    year::integer as year,
    'county' as geo_level,
    true as is_outside_study,
    0 as baseline_population,
    households as population,
    households as household_population,
    leavers,
    arrivals
from ledger
where holder = 'outside'
order by hazard, scenario, geoid, year
