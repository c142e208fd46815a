-- The view of cells agrees with the stored totals. The view repeats one formula for every area, so the test
-- reads a spread of about 200 areas and not, in a national study, a billion rows.
with

areas as (
    select geoid from {{ ref('int_areas') }}
    qualify area_id % (count(*) over () // 200 + 1) = 0
),

cells as (
    select
        scenario,
        geoid,
        year,
        sum(population) as population,
        min(household_population) as smallest
    from {{ ref('fct_population') }}
    where geoid in (select areas.geoid from areas)
    group by all
),

totals as (
    select * from {{ ref('fct_population_totals') }}
    where geoid in (select areas.geoid from areas)
)

select
    totals.scenario,
    totals.geoid,
    totals.year
from totals
full join cells on totals.scenario = cells.scenario and totals.geoid = cells.geoid and totals.year = cells.year
where not coalesce(cells.smallest >= 0 and {{ is_close('cells.population', 'totals.population') }}, false)
