-- One row per hazard, scenario, place and year, at every level and for the outside counties.
{% set columns = ['households', 'leavers', 'arrivals'] %}
with

-- The ledger has one row an area, so only the places above the areas need summing.
displaced as (
    select
        hazard,
        scenario,
        year,
        area_id as place_id,
        {{ columns | join(', ') }}
    from {{ ref('int_migration_ledger') }}
    where holder = 'area' and is_published
    union all
    {{ rolled_up(
        ref('int_migration_ledger'), ['hazard', 'scenario', 'year'], columns, with_areas=false, published=true
    ) }}
),

totals as (
    select
        displaced.place_id,
        displaced.hazard,
        displaced.scenario,
        places.geoid,
        displaced.year::integer as year,
        places.geo_level,
        false as is_outside_study,
        baseline.household_population + baseline.group_quarters_population as baseline_population,
        displaced.households + baseline.group_quarters_population as population,
        displaced.households as household_population,
        displaced.leavers,
        displaced.arrivals
    from displaced
    inner join {{ ref('int_places') }} as places on displaced.place_id = places.place_id
    inner join {{ ref('int_published_totals') }} as baseline
        on
            displaced.scenario = baseline.scenario and displaced.place_id = baseline.place_id
            and displaced.year = baseline.year
    where {{ in_place_batch('displaced.place_id') }}
    union all
    select
        null as place_id,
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
    -- They have no ids, and go with the first place.
    where holder != 'area' and is_published and {{ in_place_batch(0) }}
)

select * exclude (place_id) from totals
order by place_id, hazard, scenario, year
