-- One row per control over empty cells, year and area: the area's share of the people to place.
-- Areas share by the first wider group that has people, and equally when the whole place is empty.
with

needs as (
    select distinct * exclude (group_id) from {{ ref('int_control_shortfalls') }}
),

area_households as (
    select
        people.county_id,
        people.area_id,
        people.year,
        cells.sex,
        cells.race,
        sum(people.household_population) as household_population
    from {{ ref('int_baseline_cells') }} as people
    inner join {{ ref('int_cells') }} as cells on people.cell_id = cells.cell_id
    semi join needs on people.county_id = needs.county_id and people.year = needs.year
    group by all
),

wider_groups as (
    select
        needs.control_id,
        needs.year,
        people.county_id,
        people.area_id,
        sum(people.household_population) filter (
            where coalesce(needs.race = people.race, true) and coalesce(needs.sex = people.sex, true)
        ) as any_age,
        sum(people.household_population) filter (where coalesce(needs.race = people.race, true)) as any_sex,
        sum(people.household_population) as anyone
    from needs
    inner join area_households as people on needs.county_id = people.county_id and needs.year = people.year
    group by all
)

select
    * exclude (any_age, any_sex, anyone),
    coalesce(
        any_age / nullif(sum(any_age) over place, 0),
        any_sex / nullif(sum(any_sex) over place, 0),
        anyone / nullif(sum(anyone) over place, 0),
        1 / count(*) over place
    ) as share
from wider_groups
window place as (partition by control_id, year)
