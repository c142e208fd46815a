-- One row per launch year, area, year of history and populated cell, split into households and group quarters.
with

split as (
    select
        years.launch_year,
        history.area_id,
        history.year,
        history.cell_id,
        history.population,
        coalesce(quarters.group_quarters_population, 0) as uncapped
    from {{ ref('int_population_history') }} as history
    inner join {{ ref('int_history_years') }} as years on history.year = years.year
    left join {{ ref('int_group_quarters') }} as quarters
        on
            history.area_id = quarters.area_id and history.cell_id = quarters.cell_id
            and years.group_quarters_year = quarters.data_year
)

select
    launch_year,
    area_id,
    year,
    cell_id,
    -- Rounding dust must not become the denominator of a ratio.
    case when population - uncapped > 1e-6 then population - uncapped else 0 end as household_population,
    case when population - uncapped > 1e-6 then uncapped else population end as group_quarters_population
from split
