-- One row per place, year and whichever of sex, race and age the study gives.
select * from {{ source('inputs', 'group_quarters') }}
