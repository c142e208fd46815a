-- In each year that a control gives, its place has that many people, plus any group quarters above it.
with

controls as (
    select
        controls.scenario,
        controls.geoid,
        controls.year,
        sum(controls.population) as population
    from {{ ref('stg_controls') }} as controls
    inner join {{ source('inputs', 'timeline') }} as timeline on controls.year > timeline.launch_year
    group by all
    having sum(controls.population) > 0
),

excess as (
    select
        scenario,
        geoid,
        year,
        sum(greatest(group_quarters_population - control_population, 0)) as population
    from {{ ref('int_control_targets') }}
    group by all
),

totals as (
    select
        scenario,
        geoid,
        year,
        population
    from {{ ref('fct_population_totals') }}
    where
        geoid in (
            select places.geoid from {{ ref('int_places') }} as places
            where places.geo_level in ('county', 'state') and places.is_published_whole
        )
    union all
    select
        scenario,
        'US' as geoid,
        year,
        sum(population) as population
    from {{ ref('fct_population_totals') }}
    where geo_level = 'state' and not exists (from {{ source('inputs', 'unpublished_areas') }})
    group by all
)

select
    controls.*,
    totals.population as projected
from controls
inner join totals
    on controls.scenario = totals.scenario and controls.geoid = totals.geoid and controls.year = totals.year
left join excess
    on controls.scenario = excess.scenario and controls.geoid = excess.geoid and controls.year = excess.year
where not {{ is_close('totals.population', '(controls.population + coalesce(excess.population, 0))') }}
