-- One row per launch year, area, county or state, year of history and populated cell: its people in households.
select
    launch_year,
    area_id as place_id,
    year,
    cell_id,
    household_population
from {{ ref('int_household_history') }}
union all by name
select * from {{ ref('int_parent_household_history') }}
