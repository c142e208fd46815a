-- One row per kind of cap on the rates of a published ensemble.
with

caps as (
    select
        launch_year,
        county_id,
        'life_expectancy_capped' as code,
        'old people or observed deaths imply a life expectancy that no population has. It is capped' as explanation
    from {{ ref('int_mortality_levels') }}
    where is_capped
    union all
    select
        launch_year,
        county_id,
        'fertility_capped' as code,
        'observed births are over three times, or under a third of, what the children imply. The scaling is capped'
            as explanation
    from {{ ref('int_fertility_levels') }}
    where is_capped
    union all
    select
        launch_year,
        county_id,
        'life_expectancy_stops_rising' as code,
        'life expectancy reaches the end of the life tables, and stays there' as explanation
    from {{ ref('int_scenario_trends') }}
    where life_expectancy < uncapped_life_expectancy
)

select
    caps.code,
    'ensemble' as subject,
    format('In {:,} counties, such as {}, the {}.', count(distinct places.geoid), min(places.geoid), caps.explanation)
        as message
from caps
inner join {{ source('inputs', 'runs') }} as runs on caps.launch_year = runs.launch_year
inner join {{ ref('int_places') }} as places on caps.county_id = places.place_id
where runs.run_id = 0 and runs.method = 'ensemble'
group by caps.code, caps.explanation
