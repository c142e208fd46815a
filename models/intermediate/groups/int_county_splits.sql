-- One row per projected county and group: its urbanized and other people, and the county rebuilt from its parts.
-- They are null where an urbanized part is unknown.
with

with_parts as (
    select * from {{ ref('int_county_parts') }}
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
