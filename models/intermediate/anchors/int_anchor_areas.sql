-- One row per area, with the wider places whose levels stay as its tract moves, and as it moves itself.
-- The wider place is the schedule's. A tract with its own anchor or its own B17001 is that of its block groups.
with

people as (
    select
        area_id,
        sum(household_population) as people
    from {{ ref('int_launch_households') }}
    group by area_id
),

anchored_tracts as (
    select
        geoid,
        bool_or(measure = 'median_household_income') as has_median,
        bool_or(measure = 'poverty_rate') as has_rate
    from {{ ref('int_anchor_estimates') }}
    where not is_pooled
    group by geoid
)

select
    areas.area_id,
    areas.geoid,
    areas.state_id,
    people.people,
    coalesce(areas.tract_geoid, areas.geoid) as tract_geoid,
    coalesce(poverty.schedule_level = 'tract', false) as has_own_poverty,
    coalesce({{ 'income.schedule_geoid, ' if has_part('income') }}'') as median_household_income_above_tract,
    if(tracts.has_median, areas.tract_geoid, median_household_income_above_tract) as median_household_income_above_area,
    if(has_own_poverty, areas.county_geoid, concat(poverty.source, poverty.schedule_geoid)) as poverty_rate_above_tract,
    if(tracts.has_rate or has_own_poverty, areas.tract_geoid, poverty_rate_above_tract) as poverty_rate_above_area
from {{ ref('int_areas') }} as areas
inner join people on areas.area_id = people.area_id
left join anchored_tracts as tracts on areas.tract_geoid = tracts.geoid
left join {{ ref('int_poverty_areas') }} as poverty on areas.area_id = poverty.area_id
{% if has_part('income') %}
    left join {{ ref('int_income_areas') }} as income on areas.area_id = income.area_id
{% endif %}
