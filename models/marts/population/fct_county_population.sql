-- One row per scenario, county, year, sex, race and age.
with

additions as (
    select
        added.scenario,
        areas.county_id,
        added.year,
        added.cell_id,
        sum(added.household_population) as household_population
    from {{ published_ref('int_scenario_additions') }} as added
    inner join {{ published_ref('int_areas') }} as areas on added.area_id = areas.area_id
    group by added.scenario, areas.county_id, added.year, added.cell_id
),

raked as (
    select
        factors.scenario,
        counties.county_id,
        counties.year,
        counties.cell_id,
        counties.household_population * factors.factor
        + coalesce(additions.household_population, 0) as household_population,
        counties.group_quarters_population
    from {{ published_ref('int_county_cells') }} as counties
    inner join {{ published_ref('int_control_groups') }} as cell_groups on counties.cell_id = cell_groups.cell_id
    inner join {{ published_ref('int_scenario_factors') }} as factors
        on
            counties.county_id = factors.county_id and counties.year = factors.year
            and cell_groups.group_id = factors.group_id
    left join additions
        on
            factors.scenario = additions.scenario and counties.county_id = additions.county_id
            and counties.year = additions.year and counties.cell_id = additions.cell_id
)

select
    raked.scenario,
    places.geoid,
    raked.year::integer as year,
    cells.sex,
    cells.race,
    cells.age::integer as age,
    raked.household_population + raked.group_quarters_population as population,
    raked.household_population,
    raked.group_quarters_population,
    left(places.geoid, 2) as state_geoid
from raked
inner join {{ published_ref('int_places') }} as places on raked.county_id = places.place_id
inner join {{ published_ref('int_cells') }} as cells on raked.cell_id = cells.cell_id
