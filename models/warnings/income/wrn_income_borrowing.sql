-- One row per kind of borrowing that the income figures needed.
with

wider_areas as (
    select
        'income_schedule_of_wider_place' as code,
        schedules.schedule_level as subject,
        format(
            '{:,} populated areas, such as {}, have no PUMA with records in tract_puma. They take the {} schedule.',
            count(*), min(areas.geoid), schedules.schedule_level
        ) as message
    from {{ ref('int_income_areas') }} as schedules
    inner join {{ ref('int_areas') }} as areas on schedules.area_id = areas.area_id
    semi join {{ ref('fct_income') }} as income on areas.geoid = income.geoid and income.persons > 0
    where
        schedules.schedule_level not in ('puma', areas.geo_level)
        and exists (from {{ source('income', 'tract_puma') }})
    group by schedules.schedule_level
),

cells as (
    select
        source_level,
        source_level != schedule_level as is_borrowed,
        count(*) as cells,
        sum(cell_persons) / sum(sum(cell_persons)) over () as share_of_people
    from {{ ref('int_pums_schedules') }}
    -- Any one class gives a row for each cell.
    where class = '1'
    group by source_level, is_borrowed
),

thin_cells as (
    select
        'pums_cells_borrowed' as code,
        source_level as subject,
        format(
            '{:,} schedule cells, with {:.1f}% of the surveyed people, have too few PUMS records and borrow from: {}.',
            cells, 100 * share_of_people, replace(source_level, '_', ' ')
        ) as message
    from cells
    where is_borrowed
),

medians as (
    select
        unnest(['income_median_borrowed', 'income_median_top_coded']) as code,
        unnest([is_borrowed, household_median_is_top_coded or person_median_is_top_coded]) as applies,
        unnest([
            'have people but no households in some year. They show the median of their county or state',
            'have a median in the open top band in some year. It is shown as $200,000 and means at least that'
        ]) as outcome,
        geoid
    from {{ ref('fct_income') }}
    where is_borrowed or household_median_is_top_coded or person_median_is_top_coded
)

select * from wider_areas
union all
select * from thin_cells
union all
select
    code,
    'fct_income' as subject,
    format('{:,} places, such as {}, {}.', count(distinct geoid), min(geoid), outcome) as message
from medians
where applies
group by code, outcome
