-- One row per area, with its poverty schedule: the narrowest that B17001 or PUMS offers.
with

areas as (
    select * from {{ ref('int_areas') }}
),

-- A place with few people, such as a tract that is mostly a prison, has no schedule of its own.
surveyed as (
    select counts.geoid
    from {{ ref('int_poverty_counts') }} as counts
    cross join {{ source('poverty', 'poverty_settings') }} as settings
    group by counts.geoid, settings.min_universe
    having sum(counts.universe) >= settings.min_universe or counts.geoid = 'all_states'
),

published as (
    select distinct geoid from {{ source('poverty', 'poverty') }}
),

b17001_places as (
    select
        area_id,
        unnest([1, 2, 6, 7]) as preference,
        unnest(['tract', 'county', 'state', 'all_states']) as schedule_level,
        unnest([tract_geoid, county_geoid, state_geoid, 'all_states']) as schedule_geoid,
        geo_level
    from areas
),

candidates as (
    select
        places.area_id,
        -- A county's other tracts say less about a missing tract than its PUMA does.
        case
            when places.preference = 2 and places.geo_level != 'county' and published.geoid is null then 4
            else places.preference
        end as preference,
        'b17001' as source,
        places.schedule_level,
        places.schedule_geoid
    from b17001_places as places
    inner join surveyed on places.schedule_geoid = surveyed.geoid
    left join published on places.schedule_geoid = published.geoid
    {% if has_part('income') %}
        union all
        select
            area_id,
            case when schedule_level = 'puma' then 3 else 5 end as preference,
            'pums' as source,
            schedule_level,
            schedule_geoid
        from {{ ref('int_income_areas') }}
        where exists (
            from {{ ref('stg_pums_persons') }} as persons
            where persons.is_poor is not null
        )
    {% endif %}
),

chosen as (
    select * from candidates
    qualify preference = min(preference) over (partition by area_id)
)

select
    area_id,
    (dense_rank() over (order by source, schedule_geoid) - 1)::integer as schedule_id,
    source,
    schedule_level,
    schedule_geoid
from chosen
order by area_id
