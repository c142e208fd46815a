-- One row per cell: the children that one person in it has in five years, at a total fertility rate of 1.
with

curve as (
    select
        cells.cell_id,
        cells.race_id,
        (cells.sex = 'female' and cells.age between 15 and 45)::integer
        * exp(-pow((cells.age + 2.5 - trends.mean_age_of_mothers) / trends.spread_of_ages, 2) / 2) as height
    from {{ ref('int_cells') }} as cells
    cross join {{ ref('vital_trends') }} as trends
    where cells.age is not null
)

select
    cell_id,
    race_id,
    height / sum(height) over (partition by race_id) as childbearing
from curve
