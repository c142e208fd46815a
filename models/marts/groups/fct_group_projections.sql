-- One row per area and population group in the target year, in whole people.
with

splits as (
    select * from {{ ref('int_county_splits') }}
),

extrapolated as (
    select * from {{ ref('int_group_projections') }}
),

derived as (
    {% for piece, rule in [
        ('urbanized', "if(remainder_rule = 'remainder', 'sum_of_parts', remainder_rule)"),
        ('non_urbanized', 'remainder_rule'),
        ('rebuilt', "if(has_parts, 'rebuilt_from_parts', 'county_projection')"),
    ] %}
        select
            'county_{{ piece }}' as area_type,
            county_geoid as area_id,
            population_group,
            {{ piece }} as population,
            {{ rule }} as rule
        from splits
        where {{ piece }} is not null
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

areas as (
    select * from extrapolated
    union all by name
    select * from derived
),

counties_in_state as (
    select
        {{ geoid_of('state', 'area_id') }} as state_geoid,
        count(distinct area_id) as counties
    from {{ ref('stg_group_counts') }}
    where area_type = 'county'
    group by all
),

-- A state has a figure only if each of its counties in the study has.
states as (
    select
        replace(areas.area_type, 'county', 'state') as area_type,
        counties_in_state.state_geoid as area_id,
        areas.population_group,
        sum(areas.population)::bigint as population,
        'sum_of_counties' as rule
    from areas
    inner join counties_in_state on {{ geoid_of('state', 'areas.area_id') }} = counties_in_state.state_geoid
    where areas.area_type != 'urbanized_area'
    group by areas.area_type, counties_in_state.state_geoid, counties_in_state.counties, areas.population_group
    having count(*) = counties_in_state.counties
),

projections as (
    select * from areas
    union all by name
    select * from states
)

select
    projections.area_type,
    projections.area_id,
    settings.target_year as year,
    projections.population_group,
    projections.population,
    projections.rule,
    projections.unrounded_population,
    urban_areas.name as area_name
from projections
cross join {{ source('urban', 'group_settings') }} as settings
left join {{ source('urban', 'urban_areas') }} as urban_areas
    on projections.area_id = urban_areas.urban_area_id and projections.area_type = 'urbanized_area'
order by projections.area_type, projections.area_id, projections.population_group
