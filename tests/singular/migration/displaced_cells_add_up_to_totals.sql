-- The cells of each area add up to its total. Every step feeds the last, so the last year stands for all.
-- The year is written into the query because the view can skip the others only for a constant.
{% set years = source('inputs', 'projection_years') %}
{% set last_year = run_query('select coalesce(max(year), 0) from ' ~ years)[0][0] | int if execute is true else 0 %}
with

entries as (
    select
        hazard,
        scenario,
        geoid,
        population as in_cells,
        0 as in_totals
    from {{ ref('fct_displaced_population') }}
    where year = {{ last_year }}
    union all
    select
        hazard,
        scenario,
        geoid,
        0 as in_cells,
        population as in_totals
    from {{ ref('fct_displaced_totals') }}
    where
        year = {{ last_year }}
        and (is_outside_study or geoid in (select areas.geoid from {{ ref('int_areas') }} as areas))
)

select
    hazard,
    scenario,
    geoid
from entries
group by all
having not {{ is_close('sum(in_cells)', 'sum(in_totals)') }}
