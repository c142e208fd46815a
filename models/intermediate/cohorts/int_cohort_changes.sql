-- One row per launch year, place, cohort and pair of observations a step apart: how the cohort changed.
-- A row is named for the cell and year in which the cohort ends; one that is empty at both ends has no row.
with

timeline as (
    select * from {{ source('inputs', 'timeline') }}
),

history as (
    select
        launch_year,
        area_id as place_id,
        year,
        cell_id,
        household_population
    from {{ ref('int_household_history') }}
    union all by name
    select * from {{ ref('int_parent_household_history') }}
),

households as (
    select
        history.*,
        cells.age,
        timeline.step_years,
        timeline.first_year
    from history
    inner join {{ ref('int_cells') }} as cells on history.cell_id = cells.cell_id
    cross join timeline
),

-- Each count ends one cohort and starts another. The open age group takes in everyone who reaches it.
cohort_ends as (
    select
        households.launch_year,
        households.place_id,
        households.year + ends.is_start::tinyint * households.step_years as year,
        households.cell_id
        + ends.is_start::tinyint * least(households.step_years, 85 - households.age) // 5 as cell_id,
        ends.is_start,
        households.household_population
    from households
    cross join (values (true), (false)) as ends (is_start)
    where case
        when ends.is_start then households.year + households.step_years <= households.launch_year
        else least(households.year - households.first_year, households.age) >= households.step_years
    end
),

cohorts as (
    select
        launch_year,
        place_id,
        year,
        cell_id,
        sum(case when is_start then household_population else 0 end) as start_population,
        sum(case when is_start then 0 else household_population end) as end_population
    from cohort_ends
    group by all
)

select
    *,
    end_population / nullif(start_population, 0) as cohort_change_ratio,
    end_population - start_population as cohort_change_difference
from cohorts
