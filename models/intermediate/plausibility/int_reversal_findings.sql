-- One row per county that lost 5% in each of its last two decades, and grows in the next before any control.
{% set lasting_loss, least_people = 0.05, 1000 %}
with

history as (
    select
        history.place_id,
        history.launch_year,
        max(history.population) filter (history.year = history.launch_year - 20) as two_decades_before,
        max(history.population) filter (history.year = history.launch_year - 10) as decade_before,
        max(history.population) filter (history.year = history.launch_year) as at_launch
    from {{ ref('int_place_history') }} as history
    semi join {{ source('inputs', 'timeline') }} as timeline on history.launch_year = timeline.launch_year
    group by all
),

ranges as (
    select
        'long_decline_reverses' as code,
        'uncontrolled' as scenario,
        history.place_id,
        projected.year,
        1 as base,
        'people' as measure,
        sum(projected.household_population + projected.group_quarters_population) as people,
        history.at_launch,
        0 as lowest,
        history.at_launch as highest
    from history
    inner join {{ ref('int_county_baselines') }} as projected
        on history.place_id = projected.county_id and history.launch_year + 10 = projected.year
    semi join {{ source('inputs', 'projection_years') }} as years on projected.year = years.year
    where
        history.decade_before < (1 - {{ lasting_loss }}) * history.two_decades_before
        and history.at_launch between {{ least_people }} and (1 - {{ lasting_loss }}) * history.decade_before
    group by history.place_id, projected.year, history.at_launch
)

{{ worst_findings('ranges', allows_for_chance=false) }}
