-- One row per area and race: whether the blend projects it by ratios or by differences.
with

races as (
    select distinct
        race_id,
        race
    from {{ ref('int_cells') }}
)

select
    areas.geoid,
    races.race,
    case when choices.uses_ratios then 'ccr' else 'ccd' end as method
from {{ ref('int_blend_choices') }} as choices
inner join {{ source('inputs', 'timeline') }} as timeline on choices.launch_year = timeline.launch_year
inner join {{ ref('int_areas') }} as areas on choices.area_id = areas.area_id
inner join races on choices.race_id = races.race_id
where areas.is_published
order by areas.geoid, races.race
