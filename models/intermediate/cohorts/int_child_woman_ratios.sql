-- One row per launch year, state, race, year of history and age group born within a step.
-- Children aged 0-4 belong to women aged 15-49; those aged 5-9 to the same women, by then 20-54.
with

child_ages as (
    select ages.age as child_age
    from {{ ref('age_bands') }} as ages
    inner join {{ source('inputs', 'timeline') }} as timeline on ages.age < timeline.step_years
    where timeline.has_ages
),

counts as (
    select
        history.launch_year,
        history.place_id as state_id,
        cells.race_id,
        history.year,
        child_ages.child_age,
        coalesce(sum(history.household_population) filter (where cells.age = child_ages.child_age), 0) as children,
        coalesce(sum(history.household_population) filter (
            where cells.sex = 'female' and cells.age - child_ages.child_age between 15 and 45
        ), 0) as women
    from {{ ref('int_parent_household_history') }} as history
    inner join {{ ref('int_places') }} as places on history.place_id = places.place_id
    inner join {{ ref('int_cells') }} as cells on history.cell_id = cells.cell_id
    cross join child_ages
    where places.geo_level = 'state'
    group by all
)

select
    *,
    children / nullif(women, 0) as child_woman_ratio
from counts
