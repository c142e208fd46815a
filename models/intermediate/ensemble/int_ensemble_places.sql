-- One row per ensemble launch year and place: where it sits, and its households at the launch and ten years before.
with

launches as (
    select distinct launch_year from {{ source('inputs', 'runs') }}
    where method = 'ensemble'
),

-- Wider places have higher ids, so a lineage runs from the place itself up to its state.
lineages as (
    select
        own.place_id,
        list(distinct wider.place_id order by wider.place_id) as lineage
    from {{ ref('int_area_places') }} as own
    inner join {{ ref('int_area_places') }} as wider on own.area_id = wider.area_id and own.place_id <= wider.place_id
    group by own.place_id
),

sizes as (
    select
        launch_year,
        place_id,
        arg_max(household_population, year) as households,
        arg_min(household_population, year) as households_before
    from {{ ref('int_place_history') }}
    where year >= launch_year - 10
    group by all
),

area_ages as (
    select
        history.launch_year,
        history.area_id,
        sum(history.household_population * cells.age) as years_lived
    from {{ ref('int_household_history') }} as history
    inner join {{ ref('int_cells') }} as cells on history.cell_id = cells.cell_id
    where history.year = history.launch_year
    group by all
),

ages as (
    select
        area_ages.launch_year,
        members.place_id,
        sum(area_ages.years_lived) as years_lived
    from area_ages
    inner join {{ ref('int_area_places') }} as members on area_ages.area_id = members.area_id
    group by all
)

select
    sizes.*,
    places.geo_level,
    places.is_area,
    lineages.lineage,
    lineages.lineage[2] as parent_id,
    lineages.lineage[-2] as county_id,
    ages.years_lived / nullif(sizes.households, 0) as mean_age
from sizes
inner join launches on sizes.launch_year = launches.launch_year
inner join {{ ref('int_places') }} as places on sizes.place_id = places.place_id
inner join lineages on sizes.place_id = lineages.place_id
left join ages on sizes.launch_year = ages.launch_year and sizes.place_id = ages.place_id
