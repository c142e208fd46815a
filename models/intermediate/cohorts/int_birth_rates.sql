-- One row per launch year, county and cell born within a step: children per woman. That is its state's forecast ratio,
-- times the county's ratio over the state's at the launch. A county of few women leans on its state, and under
-- as_published every county takes the state's.
{% set prior_women = 100 %}
with

states as (
    select * from {{ ref('int_child_woman_ratios') }}
),

pooled as (
    select
        launch_year,
        state_id,
        child_age,
        sum(children) / nullif(sum(women), 0) as child_woman_ratio
    from states
    group by all
),

counties as (
    select
        people.launch_year,
        people.place_id as county_id,
        cells.race_id,
        born.age as child_age,
        {{ children_and_women('people', 'born.age') }}
    from {{ ref('int_place_households') }} as people
    semi join {{ ref('int_areas') }} as areas on people.place_id = areas.county_id
    inner join {{ ref('int_cells') }} as cells on people.cell_id = cells.cell_id
    inner join {{ source('inputs', 'timeline') }} as timeline on not timeline.as_published
    inner join {{ ref('age_bands') }} as born on timeline.step_years > born.age
    where people.year = people.launch_year
    group by all
),

rates as (
    select
        pooled.launch_year,
        places.county_id,
        pooled.state_id,
        cells.cell_id,
        greatest(coalesce(forecasts.child_woman_ratio, pooled.child_woman_ratio, 0), 0) as state_ratio,
        (counties.children / nullif(states.child_woman_ratio, 0) + {{ prior_women }})
        / (counties.women + {{ prior_women }}) as county_over_state,
        if(cells.sex = 'male', timeline.sex_ratio_at_birth, 1) / (1 + timeline.sex_ratio_at_birth) as share_of_sex,
        coalesce(forecasts.child_woman_ratio < 0, true) as is_repaired
    from pooled
    inner join {{ ref('int_places') }} as places on pooled.state_id = places.state_id and places.geo_level = 'county'
    inner join {{ ref('int_cells') }} as cells on pooled.child_age = cells.age
    cross join {{ source('inputs', 'timeline') }} as timeline
    left join {{ ref('int_child_woman_forecasts') }} as forecasts
        on
            pooled.launch_year = forecasts.launch_year and pooled.state_id = forecasts.state_id
            and cells.race_id = forecasts.race_id and pooled.child_age = forecasts.child_age
    left join states
        on
            pooled.launch_year = states.launch_year and pooled.launch_year = states.year
            and pooled.state_id = states.state_id and cells.race_id = states.race_id
            and pooled.child_age = states.child_age
    left join counties
        on
            pooled.launch_year = counties.launch_year and places.county_id = counties.county_id
            and cells.race_id = counties.race_id and pooled.child_age = counties.child_age
)

select
    launch_year,
    county_id,
    state_id,
    cell_id,
    state_ratio * coalesce(county_over_state, 1) * share_of_sex as children_per_woman,
    is_repaired
from rates
