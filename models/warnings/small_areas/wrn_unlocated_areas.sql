-- One row if the published ensemble has a location for some populated tracts and not for others.
select
    'areas_not_located' as code,
    'areas' as subject,
    format(
        '{:,} populated tracts, such as {}, have no land area or no centre. Each takes its county''s middle density, '
        || 'or the model without locations where most of the county has none.',
        count(*), min(places.geoid)
    ) as message
from {{ ref('int_area_traits') }} as traits
inner join {{ source('inputs', 'runs') }} as runs on traits.launch_year = runs.launch_year
inner join {{ ref('int_places') }} as places on traits.place_id = places.place_id
anti join {{ ref('int_place_locations') }} as locations on traits.place_id = locations.place_id
where
    runs.run_id = 0 and runs.method = 'ensemble' and traits.geo_level = 'tract' and traits.households > 0
    and exists (from {{ source('inputs', 'areas') }})
having count(*) > 0
