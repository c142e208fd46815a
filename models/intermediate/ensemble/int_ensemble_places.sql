-- One row per ensemble launch year and place: where it sits, and its households at the launch and ten years before.
-- `earlier_change` is that of the decade before those ten years.
with

sizes as (
    select
        launch_year,
        place_id,
        arg_max(household_population, year) as households,
        arg_min(population, year) filter (year >= launch_year - 10) as people_before,
        -- Borrowed group quarters can make a prison's changing ages look like lost households, so everyone must fall.
        least(
            arg_min(household_population, year) filter (year >= launch_year - 10),
            households + people_before - arg_max(population, year)
        ) as households_before,
        {{ bounded_change('arg_min(household_population, year)', 'households_before') }} as earlier_change
    from {{ ref('int_place_history') }}
    where year >= launch_year - 20
    group by all
),

area_ages as (
    select
        history.launch_year,
        history.area_id,
        sum(history.household_population * cells.age) as years_lived,
        sum(history.household_population * (cells.age < 10)::integer) as children
    from {{ ref('int_household_history') }} as history
    inner join {{ ref('int_cells') }} as cells on history.cell_id = cells.cell_id
    where history.year = history.launch_year
    group by all
),

ages as (
    {{ rolled_up('area_ages', ['launch_year'], ['years_lived', 'children']) }}
)

select
    sizes.*,
    places.fitted_level as geo_level,
    places.is_area,
    places.lineage,
    places.lineage[2] as parent_id,
    places.county_id,
    ages.years_lived / nullif(sizes.households, 0) as mean_age,
    ages.children / nullif(sizes.households, 0) as share_of_children
from sizes
inner join {{ source('inputs', 'ensemble_launches') }} as launches on sizes.launch_year = launches.launch_year
inner join {{ ref('int_places') }} as places on sizes.place_id = places.place_id
left join ages on sizes.launch_year = ages.launch_year and sizes.place_id = ages.place_id
