-- One row per scenario, published place and year that adjustments change: by how many people.
-- In a year between two steps, that is from the straight line between them.
with

areas as (
    select
        scenario,
        area_id,
        year,
        entry = 'between' as is_between_steps,
        value as change
    from {{ ref('int_adjustment_ledger') }}
    where entry in ('step', 'between')
),

places as (
    {{ rolled_up('areas', ['scenario', 'year', 'is_between_steps'], ['change'], published=true) }}
)

select
    places.*,
    named.geoid
from places
inner join {{ ref('int_places') }} as named on places.place_id = named.place_id
-- The changes in a controlled county cancel, but for rounding.
where abs(places.change) > if(named.is_area, 0, 1e-6)
