-- One row per urbanized area, county and group: the area's projection split into whole people by largest remainder.
{{ config(materialized='view') }}

with

quotas as (
    select
        shares.urban_area_id,
        shares.county_geoid,
        shares.population_group,
        shares.share_of_area,
        round(areas.population * shares.share_of_area, 6) as quota
    from {{ ref('int_urban_county_shares') }} as shares
    inner join {{ ref('int_group_projections') }} as areas
        on shares.urban_area_id = areas.area_id and shares.population_group = areas.population_group
    where areas.area_type = 'urbanized_area' and shares.share_of_area is not null
),

ranked as (
    select
        *,
        round(sum(quota) over same_area) - sum(floor(quota)) over same_area as people_left,
        row_number() over (same_area order by round(quota - floor(quota), 6) desc, county_geoid asc) as claim
    from quotas
    window same_area as (partition by urban_area_id, population_group)
)

select
    ranked.urban_area_id,
    ranked.county_geoid,
    settings.target_year as year,
    ranked.population_group,
    floor(ranked.quota)::bigint + (ranked.claim <= ranked.people_left)::bigint as population,
    ranked.share_of_area
from ranked
cross join {{ source('urban', 'group_settings') }} as settings
