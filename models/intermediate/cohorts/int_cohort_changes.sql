-- One row per launch year, place, cohort and pair of observations a step apart: how the cohort changed.
-- A row is named for the cell and year in which the cohort ends; one that is empty at both ends has no row.
with

-- People start one change and end another. Summing both kinds of entry costs less than joining them.
entries as (
    select
        people.launch_year,
        people.place_id,
        people.household_population,
        ends.is_start,
        if(ends.is_start, people.year + timeline.step_years, people.year) as end_year,
        if(ends.is_start, aging.older_cell_id, people.cell_id) as end_cell_id
    from {{ ref('int_place_households') }} as people
    inner join {{ ref('int_cell_aging') }} as aging on people.cell_id = aging.cell_id
    cross join {{ source('inputs', 'timeline') }} as timeline
    cross join (values (true), (false)) as ends (is_start)
    where if(
        ends.is_start,
        people.year + timeline.step_years <= people.launch_year,
        people.year - timeline.step_years >= timeline.first_year and not aging.is_born_within_step
    )
)

select
    launch_year,
    place_id,
    end_year as year,
    end_cell_id as cell_id,
    sum(if(is_start, household_population, 0)) as start_population,
    sum(if(is_start, 0, household_population)) as end_population,
    end_population / nullif(start_population, 0) as cohort_change_ratio,
    end_population - start_population as cohort_change_difference
from entries
group by launch_year, place_id, end_year, end_cell_id
