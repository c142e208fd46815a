-- One row per launch year, area, race and age group born within a step: its child-woman ratio at the launch, over its
-- state's. An area takes its county's ratio, and a county its state's, unless its own differs by more than chance.
-- There are no rows under as_published.
with

areas as (
    select
        history.launch_year,
        history.area_id,
        cells.race_id,
        born.age as child_age,
        {{ children_and_women('history', 'born.age') }}
    from {{ ref('int_household_history') }} as history
    inner join {{ ref('int_cells') }} as cells on history.cell_id = cells.cell_id
    inner join {{ source('inputs', 'timeline') }} as timeline on timeline.has_ages and not timeline.as_published
    inner join {{ ref('age_bands') }} as born on timeline.step_years > born.age
    where history.year = history.launch_year
    group by all
),

counted as (
    select
        areas.*,
        places.area_id = places.county_id as is_county,
        sum(areas.children) over county as county_children,
        sum(areas.women) over county as county_women,
        sum(areas.children) over state / nullif(sum(areas.women) over state, 0) as of_state
    from areas
    inner join {{ ref('int_areas') }} as places on areas.area_id = places.area_id
    window
        state as (partition by areas.launch_year, places.state_id, areas.race_id, areas.child_age),
        county as (partition by areas.launch_year, places.county_id, areas.race_id, areas.child_age)
),

ratios as (
    select
        *,
        {{ own_ratio_beyond_chance('county_children', 'county_women', 'of_state') }} as of_county,
        if(is_county, of_county, {{ own_ratio_beyond_chance('children', 'women', 'of_county') }}) as of_area
    from counted
)

select
    launch_year,
    area_id,
    race_id,
    child_age,
    of_area / of_state as factor
from ratios
where of_state > 0
order by launch_year, area_id
