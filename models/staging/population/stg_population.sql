-- One row per area, year, sex, race and age observed.
select * from {{ source('inputs', 'population') }}
