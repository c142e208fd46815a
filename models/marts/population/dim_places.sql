-- One row per place at every geographic level, with its name.
with

named as (
    select
        places.*,
        coalesce(
            given.name, counties.name, states.state_name, {{ numbered_name('places.geo_level', 'places.geoid') }}
        ) as place_name
    from {{ ref('int_places') }} as places
    left join {{ source('map', 'place_names') }} as given on places.geoid = given.geoid
    left join {{ source('map', 'county_names') }} as counties
        on places.geoid = counties.geoid and places.geo_level = 'county'
    left join {{ ref('dim_states') }} as states on places.geoid = states.state_geoid and places.geo_level = 'state'
)

select
    places.geoid,
    places.geo_level,
    places.place_name,
    concat_ws(
        ', ',
        case when places.geo_level in ('block_group', 'area') then places.place_name end,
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
left join named as tracts on places.tract_id = tracts.place_id
left join named as counties on places.county_id = counties.place_id
inner join named as states on places.state_id = states.place_id
where places.is_published
order by places.geoid
