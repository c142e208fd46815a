-- One row per race, sex and age. Ids run in that order, so an id is also a position in an array.
-- A study of totals alone has one cell, with no sex and no age.
with

races as (
    select distinct race from {{ ref('stg_population') }}
    where year <= (select timeline.launch_year from {{ source('inputs', 'timeline') }} as timeline)
),

ages as (
    select distinct
        if(timeline.has_ages, sexes.sex, null) as sex,
        if(timeline.has_ages, bands.age, null) as age
    from (values ('female'), ('male')) as sexes (sex)
    cross join {{ ref('age_bands') }} as bands
    cross join {{ source('inputs', 'timeline') }} as timeline
)

select
    (row_number() over (order by races.race, ages.sex, ages.age) - 1)::smallint as cell_id,
    (dense_rank() over (order by races.race) - 1)::smallint as race_id,
    races.race,
    ages.sex,
    ages.age
from races
cross join ages
order by cell_id
