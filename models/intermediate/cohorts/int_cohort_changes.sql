-- One row per launch year, place, cohort and pair of observations a step apart: how the cohort changed.
-- A row is named for the cell and year in which the cohort ends; one that is empty at both ends has no row.
with

households as not materialized (
    select
        people.*,
        aging.older_cell_id,
        aging.is_born_within_step,
        timeline.first_year,
        timeline.step_years
    from {{ ref('int_place_households') }} as people
    inner join {{ ref('int_cell_aging') }} as aging on people.cell_id = aging.cell_id
    cross join {{ source('inputs', 'timeline') }} as timeline
),

aged_forward as (
    select
        launch_year,
        place_id,
        year + step_years as year,
        older_cell_id as cell_id,
        sum(household_population) as population
    from households
    where year + step_years <= launch_year
    group by launch_year, place_id, year + step_years, older_cell_id
),

observed as (
    select * from households
    where year - step_years >= first_year and not is_born_within_step
)

select
    launch_year,
    place_id,
    year,
    cell_id,
    coalesce(aged_forward.population, 0) as start_population,
    coalesce(observed.household_population, 0) as end_population,
    end_population / nullif(start_population, 0) as cohort_change_ratio,
    end_population - start_population as cohort_change_difference
from aged_forward
full join observed using (launch_year, place_id, year, cell_id)
