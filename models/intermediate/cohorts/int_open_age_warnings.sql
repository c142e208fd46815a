-- One row per state whose 85+ outgrows its 75-84, as it does under differences.
with

states as (
    select
        areas.state_geoid,
        projected.year,
        sum(projected.household_population) filter (where cells.age = 85) as oldest,
        sum(projected.household_population) filter (where cells.age < 85) as next_oldest
    from {{ ref('int_projected_cells') }} as projected
    inner join {{ ref('int_cells') }} as cells on projected.cell_id = cells.cell_id
    inner join {{ ref('int_areas') }} as areas on projected.area_id = areas.area_id
    semi join {{ source('inputs', 'projection_years') }} as years on projected.year = years.year
    where projected.run_id = 0 and cells.age >= 75
    group by all
)

select
    'open_age_group_piles_up' as code,
    state_geoid as subject,
    format(
        'From {}, state {} has more people aged 85+ than 75-84 before controls, reaching {:,.0f}. That is '
        || 'not plausible, and it distorts every share by age. Controls by age correct it, and method '
        || 'ensemble avoids the cause.',
        min(year), state_geoid, max(oldest)
    ) as message
from states
where oldest > next_oldest
group by state_geoid
