-- One row per county and census whose correction of the estimates was spread over the decade before.
with

people as (
    select
        area_id as county_id,
        census_year,
        sum(estimated) as estimated,
        sum(revised) as revised
    from {{ ref('int_census_jumps') }}
    group by all
)

select
    places.geoid,
    census_year::integer as census_year,
    people.estimated as estimated_population,
    people.revised as revised_population,
    people.revised - people.estimated as correction,
    quarters.revised - quarters.estimated as group_quarters_correction
from people
full join {{ ref('int_group_quarters_jumps') }} as quarters using (county_id, census_year)
inner join {{ ref('int_places') }} as places on county_id = places.place_id
where places.is_published
order by places.geoid, census_year
