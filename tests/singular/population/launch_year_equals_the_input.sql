-- Every scenario starts from the people who were observed.
with

observed as (
    select
        observed.geoid,
        sum(observed.population) as population
    from {{ ref('stg_population') }} as observed
    inner join {{ source('inputs', 'timeline') }} as timeline on observed.year = timeline.launch_year
    anti join {{ source('inputs', 'unpublished_areas') }} as unpublished on observed.geoid = unpublished.geoid
    group by observed.geoid
)

select
    observed.geoid,
    totals.scenario
from observed
cross join {{ source('inputs', 'timeline') }} as timeline
left join {{ ref('fct_population_totals') }} as totals
    on observed.geoid = totals.geoid and timeline.launch_year = totals.year
where not coalesce({{ is_close('totals.population', 'observed.population') }}, false)
