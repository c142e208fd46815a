-- One row per scenario, place and step: its people, and how far its 80% interval reaches below and above them.
select
    scenario,
    year,
    place_id,
    population,
    population - lower_80 as below,
    upper_80 - population as above
from {{ ref('int_bounded_totals') }}
