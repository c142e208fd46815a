-- One row per ensemble launch year, county, kind of event and year that its rate is scaled to: the last five known
-- within ten years of the launch. The deaths of the COVID-19 pandemic are no guide to later years.
with

events as (
    unpivot {{ source('inputs', 'components') }} on births, deaths into name kind value count
)

select
    counties.launch_year,
    counties.county_id,
    events.kind,
    events.year,
    events.count as events
from events
inner join {{ ref('int_places') }} as places on events.geoid = places.geoid
inner join {{ ref('int_ensemble_places') }} as counties
    on places.place_id = counties.place_id and counties.launch_year - events.year between 0 and 9
where not (events.kind = 'deaths' and events.year between 2020 and 2022)
qualify row_number() over (
    partition by counties.launch_year, counties.county_id, events.kind order by events.year desc
) <= 5
