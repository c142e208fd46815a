-- One row per urbanized area, county and group: the area's projection split into whole people by largest remainder.
select * from {{ ref('int_urban_county_parts') }}
order by urban_area_id, county_geoid, population_group
