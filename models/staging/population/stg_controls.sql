-- One row per scenario, place, year and whichever of sex, race and age the scenario has.
select * from {{ source('inputs', 'controls') }}
