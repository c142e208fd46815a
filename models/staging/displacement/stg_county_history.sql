-- One row per county, year, sex, race and age.
select * from {{ source('displacement', 'county_history') }}
