-- Counties make their state, the two pieces make their county or state, and parts make their urbanized area.
with

projections as (
    select * from {{ ref('fct_group_projections') }}
),

sums as (
    select
        replace(area_type, 'county', 'state') as area_type,
        {{ geoid_of('state', 'area_id') }} as area_id,
        population_group,
        sum(population) as population
    from projections
    where area_type like 'county%'
    group by all
    union all
    select
        split_part(area_type, '_', 1) as area_type,
        area_id,
        population_group,
        sum(population) as population
    from projections
    where area_type like '%_urbanized'
    group by all
    union all
    select
        'urbanized_area' as area_type,
        urban_area_id as area_id,
        population_group,
        sum(population) as population
    from {{ ref('fct_urban_county_parts') }}
    group by all
    -- A file cut to one state lists only some of an area's counties.
    having sum(share_of_area) > 1 - 1e-12
)

select sums.*
from sums
inner join projections using (area_type, area_id, population_group)
where sums.population != projections.population
