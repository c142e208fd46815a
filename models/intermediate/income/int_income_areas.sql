-- One row per area, with its PUMS schedule: that of its tract's PUMA, else of its county's PUMAs, else of its state.
with

tracts as (
    select * from {{ source('income', 'tract_puma') }}
),

counties as (
    select distinct {{ geoid_of('county', 'geoid') }} as geoid from tracts
),

located as (
    select
        areas.area_id,
        areas.state_geoid,
        case
            when tracts.puma is not null then 'puma'
            when counties.geoid is not null then 'county'
            else 'state'
        end as schedule_level,
        coalesce(tracts.puma, counties.geoid, areas.state_geoid) as schedule_geoid
    from {{ ref('int_areas') }} as areas
    left join tracts on areas.tract_geoid = tracts.geoid
    left join counties on areas.county_geoid = counties.geoid
    where exists (from {{ source('income', 'pums_settings') }})
)

select
    area_id,
    (dense_rank() over (order by schedule_geoid) - 1)::integer as schedule_id,
    schedule_level,
    schedule_geoid,
    state_geoid
from located
order by area_id
