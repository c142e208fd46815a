-- One row per launch year, area and cell: its people at the launch and the forecast change that refills it.
with

-- Totals alone have no cohorts, and so nothing is forecast for their one cell.
forecasts as not materialized (
    select * from {{ ref('int_cohort_forecasts') }}
    union all by name
    select distinct
        launches.launch_year,
        areas.area_id as place_id,
        cells.cell_id
    from {{ source('inputs', 'launches') }} as launches
    cross join {{ ref('int_areas') }} as areas
    inner join {{ ref('int_cells') }} as cells on cells.age is null
),

parent_forecasts as (
    select forecasts.* from forecasts
    inner join {{ ref('int_places') }} as places on forecasts.place_id = places.place_id
    where not places.is_area
),

launch as (
    select * from {{ ref('int_household_history') }}
    where year = launch_year and {{ in_place_batch('area_id') }}
)

select
    own.launch_year,
    areas.area_id,
    own.cell_id,
    coalesce(launch.household_population, 0) as household_population,
    coalesce(launch.group_quarters_population, 0) as group_quarters_population,
    greatest(coalesce(own.ratio, county.ratio, state.ratio, 1), 0) as ratio,
    own.difference,
    old_ages.ratio as old_age_ratio,
    case
        -- Cells born within a step have no cohort, and so no difference either.
        when own.difference is null then 'births'
        when coalesce(own.ratio, county.ratio, state.ratio) < 0 then 'floored'
        when own.ratio is not null then 'area'
        when county.ratio is not null then 'county'
        when state.ratio is not null then 'state'
        else 'none'
    end as ratio_source
from forecasts as own
inner join {{ ref('int_areas') }} as areas on own.place_id = areas.area_id
left join launch
    on own.launch_year = launch.launch_year and areas.area_id = launch.area_id and own.cell_id = launch.cell_id
left join parent_forecasts as county
    on own.launch_year = county.launch_year and areas.county_id = county.place_id and own.cell_id = county.cell_id
left join parent_forecasts as state
    on own.launch_year = state.launch_year and areas.state_id = state.place_id and own.cell_id = state.cell_id
left join {{ ref('int_old_age_ratios') }} as old_ages
    on
        own.launch_year = old_ages.launch_year and areas.county_id = old_ages.county_id
        and own.cell_id = old_ages.cell_id
where {{ in_place_batch('own.place_id') }}
order by own.launch_year, areas.area_id
