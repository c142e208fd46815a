-- One row per hazard, scenario, place and year, at every level and for the outside counties.
with

rolled_up as (
    {{ rolled_up(ref('int_migration_ledger'), ['hazard', 'scenario', 'year'], ['households', 'leavers', 'arrivals']) }}
)

select
    rolled_up.hazard,
    rolled_up.scenario,
    places.geoid,
    rolled_up.year::integer as year,
    places.geo_level,
    false as is_outside_study,
    baseline.household_population + baseline.group_quarters_population as baseline_population,
    rolled_up.households + baseline.group_quarters_population as population,
    rolled_up.households as household_population,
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
from {{ ref('int_migration_ledger') }}
where holder = 'outside'
order by hazard, scenario, geoid, year
