-- Each run holds every cell of every area once a year, finite and not negative. One scan covers all three.
with

cells as (
    select
        count(*) as cell_count,
        sum(hash(cell_id)) as cell_hash
    from {{ ref('int_cells') }}
),

area_years as (
    select
        run_id,
        area_id,
        year,
        count(*) as cell_count,
        sum(hash(cell_id)) as cell_hash,
        bool_and(coalesce(
            household_population >= 0 and group_quarters_population >= 0
            and isfinite(household_population + group_quarters_population), false
        )) as is_valid
    from {{ ref('int_projected_cells') }}
    group by all
)

select
    area_years.run_id,
    area_years.year
from area_years
cross join cells
group by all
having
    not bool_and(
        area_years.is_valid and area_years.cell_count = cells.cell_count and area_years.cell_hash = cells.cell_hash
    )
    or count(*) != (select count(*) from {{ ref('int_areas') }})
