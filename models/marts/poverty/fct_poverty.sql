-- One row per scenario, place and year, at every geographic level.
with

own as not materialized (
    select
        totals.*,
        places.geoid,
        places.geo_level,
        places.county_id,
        places.state_id,
        totals.population_in_poverty / nullif(totals.poverty_universe, 0) as poverty_rate
    from {{ ref('int_poverty_totals') }} as totals
    inner join {{ ref('int_places') }} as places on totals.place_id = places.place_id
),

borrowed as (
    {{ borrowed_from_wider_place('own', ['poverty_rate']) }}
)

select
    own.scenario,
    own.geoid,
    own.year::integer as year,
    own.geo_level,
    own.poverty_universe,
    own.population_in_poverty,
    coalesce(own.poverty_rate, borrowed.poverty_rate) as poverty_rate,
    borrowed.place_id is not null as is_borrowed
from own
left join borrowed on own.scenario = borrowed.scenario and own.place_id = borrowed.place_id and own.year = borrowed.year
order by own.place_id, own.scenario, own.year
