-- One row per launch year, county and cell from age 70: the ratio that blend and ccd use there for all its areas.
-- A county of few old people leans on its state. There are no rows under as_published.
{% set first_age, prior_people, most_survival = 70, 100, 0.75 %}
with

cohorts as (
    select
        people.launch_year,
        people.place_id,
        aging.older_cell_id as cell_id,
        sum(people.household_population) as people
    from {{ ref('int_place_households') }} as people
    semi join {{ ref('int_areas') }} as areas on people.place_id = areas.county_id
    inner join {{ ref('int_cell_aging') }} as aging on people.cell_id = aging.cell_id
    where people.year = people.launch_year
    group by all
),

forecasts as (
    select forecasts.* from {{ ref('int_cohort_forecasts') }} as forecasts
    semi join {{ ref('int_cells') }} as cells on forecasts.cell_id = cells.cell_id and cells.age >= {{ first_age }}
),

ratios as (
    select
        own.launch_year,
        counties.county_id,
        own.cell_id,
        coalesce(cohorts.people, 0) / (coalesce(cohorts.people, 0) + {{ prior_people }}) as own_weight,
        greatest(coalesce(own_weight * own.ratio + (1 - own_weight) * state.ratio, state.ratio, 1), 0) as uncapped,
        -- Only the open group meets its ratio again and again, so only there can it compound.
        if(cells.age = 85, pow({{ most_survival }}, timeline.step_years / 5), null) as cap
    from forecasts as own
    inner join {{ ref('int_places') }} as counties on own.place_id = counties.place_id and counties.geo_level = 'county'
    inner join {{ ref('int_cells') }} as cells on own.cell_id = cells.cell_id
    inner join {{ source('inputs', 'timeline') }} as timeline on not timeline.as_published
    inner join forecasts as state
        on own.launch_year = state.launch_year and counties.state_id = state.place_id and own.cell_id = state.cell_id
    left join cohorts
        on own.launch_year = cohorts.launch_year and own.place_id = cohorts.place_id and own.cell_id = cohorts.cell_id
)

select
    launch_year,
    county_id,
    cell_id,
    least(uncapped, cap) as ratio,
    own_weight > 0 and coalesce(uncapped > cap, false) as is_capped
from ratios
