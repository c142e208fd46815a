-- One row per ensemble launch year, area below a county, and cell: its people, and its ratio shrunk to its county's.
with

own as (
    {{ ensemble_cells(in_place_batch('place_id')) }}
)

select
    own.launch_year,
    own.place_id,
    own.cell_id,
    own.household_population,
    {{ shrunk_ratio() }} as ratio
from own
semi join {{ ref('int_areas') }} as areas on own.place_id = areas.area_id
inner join {{ ref('int_county_rates') }} as parents
    on own.launch_year = parents.launch_year and own.parent_id = parents.place_id and own.cell_id = parents.cell_id
