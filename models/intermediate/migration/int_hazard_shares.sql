-- One row per hazard, area that it displaces anyone from, and published year: the cumulative share displaced.
-- `final_share` is that of the hazard's last year, which may lie past the horizon.
with

points as (
    select * from {{ ref('int_hazard_points') }}
),

places as (
    select
        hazard,
        geoid,
        max(share) as final_share
    from points
    group by all
),

-- An area follows the smallest place around it that the hazard names.
areas as (
    select
        places.*,
        members.area_id
    from places
    inner join {{ ref('int_places') }} as known on places.geoid = known.geoid
    inner join {{ ref('int_area_places') }} as members on known.place_id = members.place_id
    qualify row_number() over (partition by places.hazard, members.area_id order by known.place_id) = 1
),

from_launch as (
    select
        hazard,
        geoid,
        year,
        share
    from points
    union all
    select
        places.hazard,
        places.geoid,
        timeline.launch_year as year,
        0 as share
    from places
    cross join {{ source('inputs', 'timeline') }} as timeline
),

spans as (
    select
        *,
        lead(year) over by_year as next_year,
        lead(share) over by_year as next_share
    from from_launch
    window by_year as (partition by hazard, geoid order by year)
)

select
    areas.hazard,
    areas.area_id,
    years.year,
    areas.final_share,
    {{ interpolate('years.year', 'spans.year', 'spans.share', 'spans.next_year', 'spans.next_share') }} as share
from areas
inner join spans on areas.hazard = spans.hazard and areas.geoid = spans.geoid
inner join {{ source('inputs', 'projection_years') }} as years
    on spans.year <= years.year and (spans.next_year is null or spans.next_year > years.year)
where areas.final_share > 0
