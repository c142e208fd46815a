-- One row per scenario, step and place above the areas: the one correlation among the errors of the places just below
-- it at which their margins make its own. It is negative where a control fixes the place's total.
select
    own.scenario,
    own.year,
    own.place_id,
    own.population,
    {{ implied_correlation('own.below', 'parts.below') }} as correlation_below,
    {{ implied_correlation('own.above', 'parts.above') }} as correlation_above
from {{ ref('int_place_margins') }} as parts
inner join {{ ref('int_places') }} as places on parts.place_id = places.place_id
inner join {{ ref('int_place_margins') }} as own
    on parts.scenario = own.scenario and parts.year = own.year and places.lineage[2] = own.place_id
group by own.scenario, own.year, own.place_id, own.population, own.below, own.above
