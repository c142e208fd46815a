-- One row per place in the household table, year and populated cell: everyone minus those in households.
with

households as (
    select
        places.place_id,
        given.year,
        given.sex,
        given.race,
        given.age,
        given.population
    from {{ ref('stg_household_population') }} as given
    inner join {{ ref('int_places') }} as places on given.geoid = places.geoid
    inner join {{ ref('int_group_quarters_years') }} as data_years on given.year = data_years.data_year
    where not data_years.is_by_cell
),

covered as (
    select
        place_id,
        year,
        bool_or(race is not null) as is_by_race
    from households
    group by place_id, year
),

totals as (
    select
        covered.place_id,
        covered.year,
        cells.cell_id,
        cells.sex,
        cells.age,
        case when covered.is_by_race then cells.race end as race,
        sum(history.population) as population
    from covered
    inner join {{ ref('int_area_places') }} as members on covered.place_id = members.place_id
    inner join {{ ref('int_population_history') }} as history
        on members.area_id = history.area_id and covered.year = history.year
    inner join {{ ref('int_cells') }} as cells on history.cell_id = cells.cell_id
    group by all
),

-- A table without race gives every race of an age and sex the same household share.
shares as (
    select
        totals.*,
        coalesce(households.population, 0) / sum(totals.population) over (
            partition by totals.place_id, totals.year, totals.sex, totals.race, totals.age
        ) as household_share
    from totals
    left join households
        on
            totals.place_id = households.place_id and totals.year = households.year
            and totals.sex = households.sex and totals.age = households.age
            and totals.race is not distinct from households.race
)

select
    place_id,
    year as data_year,
    cell_id,
    population * greatest(1 - household_share, 0) as group_quarters_population,
    population * greatest(household_share - 1, 0) as households_over_total
from shares
