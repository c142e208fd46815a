-- One row per kind of borrowed or floored rate behind the published run.
with

published as (
    select * from {{ source('inputs', 'runs') }}
    -- The ensemble has rates and warnings of its own.
    where run_id = 0 and method != 'ensemble'
),

repairs (ratio_source, code, repair) as (
    values
    ('county', 'ratio_borrowed_from_county', 'have no ratio of their own and take their county''s'),
    ('state', 'ratio_borrowed_from_state', 'have no ratio of their own or their county''s and take their state''s'),
    ('none', 'ratio_missing', 'have no ratio anywhere in their state and take a ratio of 1'),
    ('floored', 'ratio_floored', 'have a negative forecast ratio, raised to 0')
),

repaired_cells as (
    select
        launch.ratio_source,
        launch.area_id,
        count(*) as cohorts
    from {{ ref('int_launch_cells') }} as launch
    inner join published on launch.launch_year = published.launch_year
    where
        launch.ratio_source not in ('area', 'births')
        and (published.method = 'ccr' or (published.method = 'blend' and launch.old_age_ratio is null))
    group by all
),

ratios as (
    select
        repairs.code,
        areas.state_geoid as subject,
        format(
            '{:,} cohorts in {:,} areas of state {}, such as {}, {}.',
            sum(repaired_cells.cohorts)::bigint, count(*), areas.state_geoid, min(areas.geoid), repairs.repair
        ) as message
    from repaired_cells
    inner join repairs on repaired_cells.ratio_source = repairs.ratio_source
    inner join {{ ref('int_areas') }} as areas on repaired_cells.area_id = areas.area_id
    group by repairs.code, repairs.repair, areas.state_geoid
),

births as (
    select distinct
        'child_woman_ratio_repaired' as code,
        places.geoid as subject,
        format(
            'Race {} in state {} has no usable child-woman ratio. A missing one takes that of all races, or 0 '
            || 'in a state with no women of childbearing age; a negative one is raised to 0.',
            cells.race, places.geoid
        ) as message
    from {{ ref('int_birth_rates') }} as rates
    inner join published on rates.launch_year = published.launch_year
    inner join {{ ref('int_places') }} as places on rates.state_id = places.place_id
    inner join {{ ref('int_cells') }} as cells on rates.cell_id = cells.cell_id
    where rates.is_repaired
),

floors as (
    select
        'difference_floored' as code,
        published.method as subject,
        format(
            'In {:,} areas, differences would take a cell below zero within 50 years. Those cells stop at zero.',
            count(distinct choices.area_id)
        ) as message
    from {{ ref('int_blend_choices') }} as choices
    inner join published on choices.launch_year = published.launch_year
    where choices.is_floored and (published.method = 'ccd' or (published.method = 'blend' and not choices.uses_ratios))
    group by published.method
)

select * from ratios
union all
select * from births
union all
select * from floors
