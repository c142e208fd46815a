-- One row per projected county and group: the people of its urbanized parts, or null where one is unknown.
{{ config(materialized='ephemeral') }}

with

counties as (
    select
        area_id as county_geoid,
        {{ geoid_of('state', 'area_id') }} as state_geoid,
        population_group,
        population
    from {{ ref('int_group_projections') }}
    where area_type = 'county'
),

listed as (
    select * from {{ ref('stg_urban_county_parts') }}
),

listed_counties as (
    select distinct county_geoid from listed
),

unlisted_areas as (
    select areas.area_id
    from {{ ref('stg_group_counts') }} as areas
    anti join listed on areas.area_id = listed.urban_area_id
    where areas.area_type = 'urbanized_area'
),

-- A county that the file omits is rural, unless the file may know it by another code or may not cover its state.
doubtful_states as (
    select state_geoid from listed
    where is_urbanized and county_geoid not in (select counties.county_geoid from counties)
    union
    select state_geoid from counties
    where
        state_geoid not in (select listed.state_geoid from listed)
        and (
            exists (select 1 from unlisted_areas)
            or not (select coalesce(bool_and(listed.is_urbanized), false) from listed)
        )
),

parts as (
    select
        shares.county_geoid,
        shares.population_group,
        if(bool_and(split.population is not null), sum(split.population), null)::bigint as parts_population,
        sum(shares.share_of_county) as urbanized_share
    from {{ ref('int_urban_county_shares') }} as shares
    left join {{ ref('int_urban_county_parts') }} as split using (urban_area_id, county_geoid, population_group)
    where shares.share_of_area > 0
    group by all
)

select
    counties.*,
    parts.urbanized_share,
    parts.county_geoid is not null as has_parts,
    listed_counties.county_geoid is not null as is_listed,
    case
        when parts.county_geoid is not null then parts.parts_population
        when listed_counties.county_geoid is not null or doubtful_states.state_geoid is null then 0
    end as parts_population
from counties
left join parts using (county_geoid, population_group)
left join listed_counties on counties.county_geoid = listed_counties.county_geoid
left join doubtful_states on counties.state_geoid = doubtful_states.state_geoid
