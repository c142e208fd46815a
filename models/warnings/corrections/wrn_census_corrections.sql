-- One row per census whose corrections were spread, naming the largest.
with

corrections as (
    select
        corrections.census_year,
        places.place_label,
        coalesce(corrections.correction, corrections.group_quarters_correction) as people
    from {{ ref('fct_census_corrections') }} as corrections
    inner join {{ ref('dim_places') }} as places on corrections.geoid = places.geoid
)

select
    'census_correction_spread' as code,
    census_year::varchar as subject,
    format(
        'The {} census corrected the estimates, most in {} (by {:,} people). That is no trend, so it was spread over '
        || 'the decade before; fct_census_corrections has every county.',
        census_year,
        first(place_label order by abs(people) desc, place_label asc),
        round(first(people order by abs(people) desc, place_label asc))::bigint
    ) as message
from corrections
group by census_year
having max(abs(people)) >= 0.5
