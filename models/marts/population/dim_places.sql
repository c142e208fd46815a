-- One row per place at every geographic level, with its name.
with

coded as (
    select
        *,
        ltrim(substr(geoid, 6, 4), '0') as tract_number,
        substr(geoid, 10, 2) as tract_suffix
    from {{ ref('int_places') }}
),

named as (
    select
        coded.*,
        coalesce(
            given.name,
            states.state_name,
            case coded.geo_level
                when 'state' then 'State ' || coded.geoid
                when 'county' then 'County ' || coded.geoid
                when 'tract' then concat('Tract ', coded.tract_number, '.' || nullif(coded.tract_suffix, '00'))
                else 'Block group ' || right(coded.geoid, 1)
            end
        ) as place_name
    from coded
    left join {{ source('map', 'place_names') }} as given on coded.geoid = given.geoid
    left join {{ ref('dim_states') }} as states on coded.geoid = states.state_geoid
)

select
    places.geoid,
    places.geo_level,
    places.place_name,
    concat_ws(
        ', ',
        case when places.geo_level = 'block_group' then places.place_name end,
        tracts.place_name,
        counties.place_name,
        states.place_name
    ) as place_label,
    places.is_area,
    tracts.geoid as tract_geoid,
    counties.geoid as county_geoid,
    counties.place_name as county_name,
    states.geoid as state_geoid,
    states.place_name as state_name
from named as places
left join named as tracts on left(places.geoid, 11) = tracts.geoid and tracts.geo_level = 'tract'
left join named as counties on left(places.geoid, 5) = counties.geoid and counties.geo_level = 'county'
inner join named as states on left(places.geoid, 2) = states.geoid
order by places.geoid
