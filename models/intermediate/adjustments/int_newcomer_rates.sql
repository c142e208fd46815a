-- One row per sex and age: the standard rates at which the people whom an adjustment adds survive and have children.
with

standard as (
    select
        sex,
        age,
        survival
    from {{ ref('int_life_tables') }}
    where level = 0
)

select
    cells.sex,
    cells.age,
    standard.survival,
    babies.survival * if(cells.sex = 'male', timeline.sex_ratio_at_birth, 1) / (1 + timeline.sex_ratio_at_birth)
        as newborns,
    schedule.childbearing * trends.long_run_fertility as fertility
from {{ ref('int_cells') }} as cells
inner join {{ ref('int_fertility_schedule') }} as schedule on cells.cell_id = schedule.cell_id
inner join standard on cells.sex = standard.sex and cells.age = standard.age
inner join standard as babies on cells.sex = babies.sex and babies.age = -5
cross join {{ source('inputs', 'timeline') }} as timeline
cross join {{ ref('vital_trends') }} as trends
where cells.race_id = 0
