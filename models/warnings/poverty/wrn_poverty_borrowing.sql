-- One row per kind of borrowing that the poverty figures needed.
with

schedules as (
    select * from {{ ref('int_poverty_areas') }}
),

wider_areas as (
    select
        'poverty_schedule_of_wider_place' as code,
        schedules.source || ' ' || schedules.schedule_level as subject,
        format(
            'B17001 has no row, or too few people, for {:,} populated areas, such as {}. They take the {} {} schedule.',
            count(*), min(areas.geoid), upper(schedules.source), replace(schedules.schedule_level, '_', ' ')
        ) as message
    from schedules
    inner join {{ ref('int_areas') }} as areas on schedules.area_id = areas.area_id
    semi join {{ ref('fct_poverty') }} as poverty on areas.geoid = poverty.geoid and poverty.poverty_universe > 0
    where
        (schedules.source = 'pums' or schedules.schedule_level not in ('tract', areas.geo_level))
        and exists (from {{ source('poverty', 'poverty_settings') }})
    group by schedules.source, schedules.schedule_level
),

own as (
    select distinct * exclude (area_id) from schedules
),

cells as (
    select
        rates.source_level,
        rates.source_level != own.schedule_level as is_borrowed,
        count(*) / sum(count(*)) over () as share
    from {{ ref('int_poverty_cell_rates') }} as rates
    inner join own on rates.schedule_id = own.schedule_id
    where own.source = 'b17001'
    group by rates.source_level, is_borrowed
)

select * from wider_areas
union all
select
    'poverty_cells_borrowed' as code,
    source_level as subject,
    format(
        '{:.1f}% of B17001 schedule cells have too few people and borrow from: {}.',
        100 * share, replace(source_level, '_', ' ')
    ) as message
from cells
where is_borrowed
union all
select
    'poverty_rate_borrowed' as code,
    'fct_poverty' as subject,
    format(
        '{:,} places, such as {}, have people but none in households in some year. They show the rate of their '
        || 'county or state.',
        count(distinct geoid), min(geoid)
    ) as message
from {{ ref('fct_poverty') }}
where is_borrowed
having count(*) > 0
