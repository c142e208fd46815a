-- No year or scenario changes a place's group quarters, but by an adjustment of them.
with

adjusted as (
    select
        given.scenario,
        given.year,
        unnest([areas.geoid, areas.tract_geoid, areas.county_geoid, areas.state_geoid]) as geoid
    from {{ source('planning', 'adjustments') }} as given
    inner join {{ ref('int_areas') }} as areas on given.geoid = areas.geoid
    where given.kind = 'group_quarters'
)

select totals.geoid
from {{ ref('fct_population_totals') }} as totals
anti join adjusted
    on totals.scenario = adjusted.scenario and totals.geoid = adjusted.geoid and totals.year >= adjusted.year
group by totals.geoid
having not {{ is_close('min(totals.group_quarters_population)', 'max(totals.group_quarters_population)') }}
