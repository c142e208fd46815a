-- One row per state whose 85+ outgrows its 75-84, as it does under differences.
with

states as (
    select
        places.state_geoid,
        counties.year,
        sum(counties.household_population) filter (where cells.age = 85) as oldest,
        sum(counties.household_population) filter (where cells.age < 85) as next_oldest
    from {{ ref('int_county_cells') }} as counties
    inner join {{ ref('int_cells') }} as cells on counties.cell_id = cells.cell_id
    inner join {{ ref('int_places') }} as places on counties.county_id = places.place_id
    semi join {{ source('inputs', 'projection_years') }} as years on counties.year = years.year
    where cells.age >= 75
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
