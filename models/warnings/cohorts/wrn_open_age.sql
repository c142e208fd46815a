-- One row per state whose 85+ outgrows its 75-84, as it does under the published differences.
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
        || 'not plausible, and it distorts every share by age. The published equations cause it: if the study '
        || 'sets as_published, leave that out. Otherwise check the oldest ages of its history.',
        min(year), state_geoid, max(oldest)
    ) as message
from states
where oldest > next_oldest
group by state_geoid
