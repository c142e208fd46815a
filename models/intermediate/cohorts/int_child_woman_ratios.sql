-- One row per launch year, state, race, year of history and age group born within a step.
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
        {{ children_and_women('history', 'child_ages.child_age') }}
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
