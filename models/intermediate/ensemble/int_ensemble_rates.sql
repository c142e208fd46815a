-- One row per ensemble launch year, place below a county, and cell: its people, and its ratio shrunk to its county's.
-- A view, so that the projection reads it a range of areas at a time and a national study never holds it whole.
with

own as (
    {{ ensemble_cells('true') }}
)

select
    own.launch_year,
    own.place_id,
    own.cell_id,
    own.household_population,
    {{ shrunk_ratio() }} as ratio
from own
inner join {{ ref('int_county_rates') }} as parents
    on own.launch_year = parents.launch_year and own.parent_id = parents.place_id and own.cell_id = parents.cell_id
