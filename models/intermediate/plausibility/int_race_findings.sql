-- One row per county or state in which, before any control, a race gains people far faster in its last decade than in
-- its first, as it does when a rate of migration compounds.
{% set tolerance, least_share_gained = 1.5, 0.01 %}
with

races as (
    select
        unnest([people.county_id, places.state_id]) as place_id,
        cells.race,
        people.year,
        people.household_population + people.group_quarters_population as population
    from {{ ref('int_county_cells') }} as people
    semi join {{ source('inputs', 'projection_years') }} as years on people.year = years.year
    inner join {{ ref('int_cells') }} as cells on people.cell_id = cells.cell_id
    inner join {{ ref('int_places') }} as places on people.county_id = places.place_id
    where {{ has_several_races() }}
),

gains as (
    select
        place_id,
        race,
        year,
        lag(sum(population), 2) over by_year as earlier,
        sum(population) - earlier as gain
    from races
    group by place_id, race, year
    window by_year as (partition by place_id, race order by year)
    qualify earlier is not null
),

ranges as (
    select
        'race_growth_accelerates' as code,
        'uncontrolled' as scenario,
        place_id,
        max(year) as year,
        1 as base,
        'people of race ' || race || ' gained in ten years' as measure,
        arg_max(gain, year) as people,
        arg_min(gain, year) as at_launch,
        '-infinity'::double as lowest,
        {{ tolerance }} * greatest(
            at_launch, {{ least_share_gained }} * sum(arg_min(earlier, year)) over (partition by place_id)
        ) as highest
    from gains
    group by place_id, race
)

{{ worst_findings('ranges') }}
