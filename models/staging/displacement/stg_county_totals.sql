-- One row per county and year.
select * from {{ source('displacement', 'county_totals') }}
