-- One row per hazard, place and year.
select * from {{ source('migration', 'hazard') }}
