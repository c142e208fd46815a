-- One row per backtest run and scored year, with the batch that scores it. A batch holds every cell's error in memory.
{% set cells_in_a_batch = var('cells_in_a_batch', 10000000) | int %}
with

sizes as (
    select (select count(*) from {{ ref('int_areas') }}) * count(*) as cells from {{ ref('int_cells') }}
)

select
    runs.run_id,
    runs.launch_year,
    scored_years.year,
    scored_years.has_ages,
    scored_years.has_races,
    1 + (row_number() over (order by runs.run_id, scored_years.year) - 1)
    // greatest({{ cells_in_a_batch }} // sizes.cells, 1) as batch
from {{ source('inputs', 'runs') }} as runs
inner join {{ source('backtest', 'scored_years') }} as scored_years on runs.launch_year = scored_years.launch_year
cross join sizes
where runs.run_id > 0
