-- One row per tract or block group and term of its growth, when the ensemble is published.
select
    places.geoid,
    effects.term,
    places.geo_level,
    effects.value,
    100 * effects.effect as effect
from {{ ref('int_growth_effects') }} as effects
inner join {{ source('inputs', 'runs') }} as runs on effects.launch_year = runs.launch_year
inner join {{ ref('int_places') }} as places on effects.place_id = places.place_id
where runs.run_id = 0 and runs.method = 'ensemble' and places.is_published
order by effects.place_id, effects.term
