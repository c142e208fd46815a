-- One row per area, observed year and group of people counted: from the population, or in a year that it lacks from
-- observed_totals. `cell_id` is null where the count is not by the projection's own cells.
with

counts as (
    select
        geoid,
        year,
        sex,
        race,
        age,
        population
    from {{ ref('stg_population') }}
    union all by name
    select * from {{ source('inputs', 'observed_totals') }}
    where year not in (
        select counted.year from {{ ref('int_area_counts') }} as counted
        where counted.in_cells is not null
    )
),

races as (
    select if(count(distinct race) = 1, min(race), null) as only_race from {{ ref('int_cells') }}
)

select
    areas.area_id,
    counts.year,
    counts.sex,
    coalesce(races.only_race, counts.race) as race,
    counts.age,
    cells.cell_id,
    counts.population
from counts
cross join races
inner join {{ ref('int_areas') }} as areas on counts.geoid = areas.geoid
left join {{ ref('int_cells') }} as cells
    on counts.sex = cells.sex and counts.age = cells.age and coalesce(counts.race, races.only_race) = cells.race
