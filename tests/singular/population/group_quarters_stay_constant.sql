-- No year or scenario changes a place's group quarters, but by an adjustment of them.
select totals.geoid
from {{ ref('fct_population_totals') }} as totals
{% if has_part('adjustments') %}
    anti join (
        select
            given.scenario,
            given.year,
            unnest([areas.geoid, areas.tract_geoid, areas.county_geoid, areas.state_geoid]) as geoid
        from {{ ref('int_adjustments') }} as given
        inner join {{ ref('int_areas') }} as areas on given.area_id = areas.area_id
        where given.kind = 'group_quarters'
    ) as adjusted
        on totals.scenario = adjusted.scenario and totals.geoid = adjusted.geoid and totals.year >= adjusted.year
{% endif %}
group by totals.geoid
having not {{ is_close('min(totals.group_quarters_population)', 'max(totals.group_quarters_population)') }}
