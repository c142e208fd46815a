-- One row per ensemble launch year, place and step: the household population that its trend leads to.
with

places as (
    select * from {{ ref('int_ensemble_trends') }}
),

lineages as (
    select
        launch_year,
        place_id,
        unnest(lineage) as holder_id
    from places
),

steps as (
    select distinct
        runs.launch_year,
        unnest(range(0, runs.last_year - runs.launch_year + timeline.step_years, timeline.step_years)) as years_ahead
    from {{ source('inputs', 'runs') }} as runs
    cross join {{ source('inputs', 'timeline') }} as timeline
    where runs.method = 'ensemble'
),

-- A small area's growth is relative to its parent's, and its recovery shares in it.
growth as (
    select
        *,
        false as is_relative
    from {{ ref('int_ensemble_growth') }}
    union all by name
    select
        launch_year,
        place_id,
        if(sum(effect) > 0, exp(sum(effect)) - 1, sum(effect)) as growth_a_decade,
        true as is_relative
    from {{ ref('int_growth_effects') }}
    group by all
),

-- Growth is linear and decline exponential, so that neither runs away.
unraked as (
    select
        places.launch_year,
        places.place_id,
        places.parent_id,
        steps.years_ahead,
        growth.growth_a_decade * (1 - pow({{ ensemble_constant('damping') }}, steps.years_ahead / 10))
        / (1 - {{ ensemble_constant('damping') }}) as change,
        if(change > 0, 1 + change, exp(change)) as multiple,
        places.households * multiple
        + if(growth.is_relative, places.recovery * multiple, growth.recovery) * least(steps.years_ahead / 10, 1)
            as households
    from places
    inner join growth on places.launch_year = growth.launch_year and places.place_id = growth.place_id
    inner join steps on places.launch_year = steps.launch_year
),

-- A state keeps its own total. Every other place takes a share of its parent's.
shares as (
    select
        launch_year,
        place_id,
        years_ahead,
        case
            when parent_id is null or households = 0 then households
            else households / sum(households) over (partition by launch_year, parent_id, years_ahead)
        end as factor
    from unraked
)

select
    lineages.launch_year,
    lineages.place_id,
    shares.years_ahead,
    product(shares.factor) as household_population
from lineages
inner join shares on lineages.launch_year = shares.launch_year and lineages.holder_id = shares.place_id
group by all
