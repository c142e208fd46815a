-- One row per scenario and county or state whose people aged 0-4, five years on, are neither near their number at the
-- launch nor changed as the household women aged 15-49 are.
{% set tolerance = 1.2 %}
with

people as (
    select
        ages.scenario,
        ages.place_id,
        ages.year,
        sum(if(ages.age = 0, ages.population, 0)) as children,
        sum(if(ages.age between 15 and 45, ages.household_women, 0)) as women
    from {{ ref('int_projected_ages') }} as ages
    semi join {{ source('inputs', 'timeline') }} as timeline on ages.year <= timeline.launch_year + 5
    group by all
),

ranges as (
    select
        'youngest_ages_jump' as code,
        scenario,
        place_id,
        later.year,
        1 as base,
        'people aged 0-4' as measure,
        later.children as people,
        launch.children as at_launch,
        launch.children * least(later.women / nullif(launch.women, 0), 1) / {{ tolerance }} as lowest,
        launch.children * greatest(later.women / nullif(launch.women, 0), 1) * {{ tolerance }} as highest
    from people as launch
    inner join people as later using (scenario, place_id)
    where later.year > launch.year
)

{{ worst_findings('ranges') }}
