-- One row per place, year, sex and age, and race where the study gives it.
select * from {{ source('inputs', 'household_population') }}
