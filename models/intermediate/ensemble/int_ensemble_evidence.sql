-- One row per ensemble launch year, place and cell: the people who started and ended its cohorts, recent years
-- weighing more. For a cell born within a step they are the women and their children at the launch.
with

timeline as (
    select * from {{ source('inputs', 'timeline') }}
),

-- Annual history gives five overlapping changes a step, which together count as one.
spacing as (
    select (max(year) - min(year)) / (count(distinct year) - 1) as years
    from {{ source('inputs', 'launches') }}
),

launch as (
    select * from {{ ref('int_place_households') }}
    where year = launch_year
),

changes as (
    select
        changes.*,
        spacing.years / timeline.step_years
        / sqrt(1 + 2 * (changes.launch_year - changes.year) / timeline.step_years) as weight
    from {{ ref('int_cohort_changes') }} as changes
    cross join timeline
    cross join spacing
)

select
    launch_year,
    place_id,
    cell_id,
    sum(weight * start_population) as starts,
    sum(weight * end_population) as ends
from changes
group by all
union all
select
    launch.launch_year,
    launch.place_id,
    born.cell_id,
    sum(launch.household_population) filter (
        where cells.sex = 'female' and cells.age - born.age between 15 and 45
    ) as starts,
    sum(
        launch.household_population * case when born.sex = 'male' then timeline.sex_ratio_at_birth else 1 end
        / (1 + timeline.sex_ratio_at_birth)
    ) filter (where cells.age = born.age) as ends
from launch
cross join timeline
inner join {{ ref('int_cells') }} as cells on launch.cell_id = cells.cell_id
inner join {{ ref('int_cells') }} as born on cells.race_id = born.race_id and timeline.step_years > born.age
group by all
