-- One row per area of the study and per tract, county and state above it. Areas take the lowest ids.
with

areas as (
    select distinct geoid from {{ ref('stg_population') }}
    where year = (select timeline.launch_year from {{ source('inputs', 'timeline') }} as timeline)
),

levels (geo_level, digits) as (
    values ('block_group', 12), ('tract', 11), ('county', 5), ('state', 2)
),

places as (
    select distinct
        levels.geo_level,
        left(areas.geoid, levels.digits) as geoid,
        length(areas.geoid) = levels.digits as is_area
    from areas
    inner join levels on length(areas.geoid) >= levels.digits
)

select
    (row_number() over (order by length(geoid) desc, geoid asc) - 1)::integer as place_id,
    geoid,
    geo_level,
    is_area
from places
order by place_id
