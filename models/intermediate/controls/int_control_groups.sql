-- One row per cell, with the group of cells that no scenario tells apart. Controls on totals make one group, and a
-- variant tells every cell apart.
with

variants as (
    select count(*) > 0 as has_any from {{ source('inputs', 'variants') }}
),

dimensions as (
    select
        (select variants.has_any from variants) or count(sex) > 0 as by_sex,
        (select variants.has_any from variants) or count(race) > 0 as by_race,
        (select variants.has_any from variants) or count(age) > 0 as by_age
    from {{ ref('stg_controls') }}
),

cells as (
    select
        cells.cell_id,
        case when dimensions.by_sex then cells.sex end as sex,
        case when dimensions.by_race then cells.race end as race,
        case when dimensions.by_age then cells.age end as age
    from {{ ref('int_cells') }} as cells
    cross join dimensions
)

select
    *,
    (dense_rank() over (order by race, sex, age) - 1)::smallint as group_id
from cells
