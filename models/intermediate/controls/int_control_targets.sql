-- One row per control and year that it gives after the launch: the factor that takes households to it.
with

baselines as (
    select
        *,
        lead(household_population) over (partition by control_id order by year) as next_household_population
    from {{ ref('int_control_baselines') }}
),

-- A place whose whole control is zero has no control in that year.
control_years as (
    select
        controls.scenario,
        controls.geoid,
        controls.year,
        controls.year - (controls.year - timeline.launch_year) % 5 as step_year
    from {{ ref('stg_controls') }} as controls
    inner join {{ source('inputs', 'timeline') }} as timeline on controls.year > timeline.launch_year
    group by all
    having sum(controls.population) > 0
),

targets as (
    select
        baselines.control_id,
        baselines.scenario,
        baselines.geoid,
        control_years.year,
        baselines.group_quarters_population,
        coalesce(controls.population, 0) as control_population,
        {{ interpolate(
            'control_years.year', 'baselines.year', 'baselines.household_population',
            'baselines.year + 5', 'baselines.next_household_population'
        ) }} as household_population,
        greatest(coalesce(controls.population, 0) - baselines.group_quarters_population, 0) as household_target
    from baselines
    inner join control_years
        on
            baselines.scenario = control_years.scenario and baselines.geoid = control_years.geoid
            and baselines.year = control_years.step_year
    left join {{ ref('stg_controls') }} as controls
        on
            baselines.scenario = controls.scenario and baselines.geoid = controls.geoid
            and control_years.year = controls.year and baselines.sex is not distinct from controls.sex
            and baselines.race is not distinct from controls.race and baselines.age is not distinct from controls.age
    where control_years.year = baselines.year or baselines.next_household_population is not null
)

select
    *,
    case when household_population > 0 then household_target / household_population else 1 end as factor,
    case when household_population > 0 then 0 else household_target end as borrowed_population
from targets
