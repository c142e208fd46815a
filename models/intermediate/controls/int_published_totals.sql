-- One row per scenario, published place and year: the people of its published areas.
with

areas as (
    select * rename (place_id as area_id) from {{ ref('int_scenario_totals') }}
)

{{ rolled_up('areas', ['scenario', 'year'], ['household_population', 'group_quarters_population'], published=true) }}
