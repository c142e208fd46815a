-- One row per projected county and group: its urbanized and other people, and the county rebuilt from its parts.
-- They are null where an urbanized part is unknown.
with

counties as (
    select
        area_id as county_geoid,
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
    select left(county_geoid, 2) as state_geoid
    from listed
    where is_urbanized and county_geoid not in (select counties.county_geoid from counties)
    union
    select left(county_geoid, 2) as state_geoid
    from counties
    where
        left(county_geoid, 2) not in (select left(listed.county_geoid, 2) from listed)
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
    left join {{ ref('fct_urban_county_parts') }} as split using (urban_area_id, county_geoid, population_group)
    where shares.share_of_area > 0
    group by all
),

with_parts as (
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
    left join doubtful_states on left(counties.county_geoid, 2) = doubtful_states.state_geoid
),

with_totals as (
    select
        own.*,
        totals.population as county_total,
        least(totals.parts_population, totals.population) as urbanized_total,
        round(totals.parts_population / nullif(totals.urbanized_share, 0)) as rebuilt_total
    from with_parts as own
    inner join with_parts as totals on own.county_geoid = totals.county_geoid and totals.population_group = 'total'
),

-- Neither piece of a group may be negative, or outnumber everyone in that piece of the county.
bounded as (
    select
        *,
        case
            when parts_population is not null
                then greatest(
                    least(parts_population, population, urbanized_total), population - (county_total - urbanized_total)
                )
        end as urbanized,
        round(parts_population / nullif(urbanized_share, 0)) as rebuilt
    from with_totals
)

select
    county_geoid,
    population_group,
    population,
    has_parts,
    is_listed,
    urbanized_share,
    parts_population,
    urbanized,
    population - urbanized as non_urbanized,
    case
        when parts_population > population then 'remainder_floored'
        when urbanized != parts_population then 'remainder_bounded'
        else 'remainder'
    end as remainder_rule,
    case
        when has_parts then if(rebuilt > rebuilt_total, rebuilt_total, rebuilt)::bigint
        when parts_population = 0 then population
    end as rebuilt,
    coalesce(rebuilt > rebuilt_total, false) as is_rebuilt_capped
from bounded
