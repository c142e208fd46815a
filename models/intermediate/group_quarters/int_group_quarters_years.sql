-- One row per year up to the launch with group-quarters data, and the year of history that it is fitted to.
with

counts as (
    select
        given.year,
        bool_and(
            places.is_area and given.sex is not null and given.age is not null
            and (given.race is not null or (select max(cells.race_id) = 0 from {{ ref('int_cells') }} as cells))
        ) as is_by_cell
    from {{ ref('stg_group_quarters') }} as given
    inner join {{ ref('int_places') }} as places on given.geoid = places.geoid
    group by given.year
),

data_years as (
    select year from counts
    union distinct
    select year from {{ ref('stg_household_population') }}
)

select
    data_years.year as data_year,
    coalesce(counts.is_by_cell, false) as is_by_cell,
    first(launches.year order by abs(launches.year - data_years.year), launches.year) as population_year
from data_years
inner join {{ source('inputs', 'launches') }} as launches on data_years.year <= launches.launch_year
left join counts on data_years.year = counts.year
group by data_years.year, counts.is_by_cell
