-- The view of cells agrees with the stored totals. The view repeats one formula for every area, so the test
-- reads the first 200 areas and not, in a national study, a billion rows. The last geoid is written into the
-- query, because the scan can skip the others only for a constant.
{% set query = 'select max(geoid) from (from %s where is_published order by area_id limit 200)' % ref('int_areas') %}
{% set last_geoid = (run_query(query)[0][0] or '') | replace("'", "''") if execute is true else '' %}
with

areas as (
    select geoid from {{ ref('int_areas') }}
    where geoid <= '{{ last_geoid }}'
),

cells as (
    select
        scenario,
        geoid,
        year,
        sum(population) as population,
        min(household_population) as smallest
    from {{ ref('fct_population') }}
    where geoid <= '{{ last_geoid }}'
    group by all
),

totals as (
    select * from {{ ref('fct_population_totals') }}
    where
        geoid in (select areas.geoid from areas)
        and (select timeline.has_ages from {{ source('inputs', 'timeline') }} as timeline)
)

select
    totals.scenario,
    totals.geoid,
    totals.year
from totals
full join cells on totals.scenario = cells.scenario and totals.geoid = cells.geoid and totals.year = cells.year
where not coalesce(cells.smallest >= 0 and {{ is_close('cells.population', 'totals.population') }}, false)
