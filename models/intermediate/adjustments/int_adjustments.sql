-- One row per adjustment and scenario, with its area, and whether a control holds its county's total there.
with

controlled as (
    select distinct
        members.scenario,
        members.county_id
    from {{ ref('int_control_members') }} as members
    semi join {{ ref('int_control_targets') }} as targets on members.control_id = targets.control_id
)

select
    given.*,
    areas.area_id,
    areas.county_id,
    areas.county_geoid,
    areas.is_published,
    counties.is_published as is_in_published_county,
    controlled.county_id is not null as is_controlled
from {{ source('planning', 'adjustments') }} as given
inner join {{ ref('int_areas') }} as areas on given.geoid = areas.geoid
inner join {{ ref('int_places') }} as counties on areas.county_id = counties.place_id
left join controlled on given.scenario = controlled.scenario and areas.county_id = controlled.county_id
