-- One row per launch year, area, year of history and populated cell, split into households and group quarters.
-- A census's corrections to the years before it apply only to launches that know that census.
with

corrections as (
    select * from {{ ref('int_population_corrections') }}
),

observed as (
    select * from {{ ref('int_population_history') }}
    union all by name
    select
        area_id,
        year,
        cell_id,
        0 as population
    from corrections
    where is_empty_cell
),

corrected as (
    select
        years.launch_year,
        observed.area_id,
        observed.year,
        observed.cell_id,
        observed.population + if(corrections.census_year <= years.launch_year, corrections.correction, 0)
        + if(years.launch_year >= 2020, coalesce(recoded.correction, 0), 0) as population,
        coalesce(quarters.group_quarters_population, 0)
        + if(quarters_corrections.census_year <= years.launch_year, quarters_corrections.correction, 0) as uncapped
    from observed
    inner join {{ ref('int_history_years') }} as years on observed.year = years.year
    left join corrections
        on
            observed.area_id = corrections.area_id and observed.cell_id = corrections.cell_id
            and observed.year = corrections.year
    left join {{ ref('int_race_corrections') }} as recoded
        on observed.area_id = recoded.area_id and observed.cell_id = recoded.cell_id and observed.year = recoded.year
    left join {{ ref('int_group_quarters') }} as quarters
        on
            observed.area_id = quarters.area_id and observed.cell_id = quarters.cell_id
            and years.group_quarters_year = quarters.data_year
    left join {{ ref('int_group_quarters_corrections') }} as quarters_corrections
        on
            observed.area_id = quarters_corrections.area_id and observed.cell_id = quarters_corrections.cell_id
            and years.group_quarters_year = quarters_corrections.data_year
)

select
    launch_year,
    area_id,
    year,
    cell_id,
    -- Rounding dust must not become the denominator of a ratio.
    case when population - uncapped > 1e-6 then population - uncapped else 0 end as household_population,
    case when population - uncapped > 1e-6 then uncapped else population end as group_quarters_population
from corrected
where population > 0
