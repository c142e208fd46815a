-- One row per county or urbanized area, year and population group observed.
select * from {{ source('urban', 'group_counts') }}
