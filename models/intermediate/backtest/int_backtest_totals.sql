-- One row per backtest run, scored year and observed place: its projected and observed people.
with

area_totals as (
    select
        run_id,
        area_id,
        year,
        sum(household_population + group_quarters_population) as population
    from {{ ref('int_projected_cells') }}
    where run_id > 0
    group by all
),

-- A year between two steps takes from each by how near it is.
projected as (
    select
        runs.run_id,
        runs.method,
        runs.launch_year,
        scored_years.year,
        members.place_id,
        sum(area_totals.population * (1 - abs(area_totals.year - scored_years.year) / 5)) as population
    from area_totals
    inner join {{ source('inputs', 'runs') }} as runs on area_totals.run_id = runs.run_id
    inner join {{ source('backtest', 'scored_years') }} as scored_years
        on runs.launch_year = scored_years.launch_year and abs(area_totals.year - scored_years.year) < 5
    inner join {{ ref('int_area_places') }} as members on area_totals.area_id = members.area_id and members.is_published
    group by all
),

bounded as (
    {{ with_intervals('projected') }}
)

select
    projected.*,
    observed.observed_population,
    observed.size_class
from bounded as projected
inner join {{ ref('int_backtest_observed') }} as observed
    on
        projected.launch_year = observed.launch_year and projected.year = observed.year
        and projected.place_id = observed.place_id
