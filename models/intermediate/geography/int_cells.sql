-- One row per race, sex and age. Ids run in that order, so an id is also a position in an array.
with

races as (
    select distinct race from {{ ref('stg_population') }}
    where year <= (select timeline.launch_year from {{ source('inputs', 'timeline') }} as timeline)
),

sexes (sex) as (
    values ('female'), ('male')
)

select
    (row_number() over (order by races.race, sexes.sex, ages.age) - 1)::smallint as cell_id,
    (dense_rank() over (order by races.race) - 1)::smallint as race_id,
    races.race,
    sexes.sex,
    ages.age
from races
cross join sexes
cross join {{ ref('age_bands') }} as ages
order by cell_id
