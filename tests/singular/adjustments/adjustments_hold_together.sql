-- In every year, no area passes its capacity, and group quarters are as adjusted. At every step, a controlled county
-- keeps its total, and any other changes by just its newcomers and its group quarters.
with

quarters as (
    select
        given.scenario,
        given.geoid,
        years.year,
        arg_max(given.population, given.year) as population
    from {{ ref('int_adjustments') }} as given
    inner join {{ source('inputs', 'projection_years') }} as years on given.year <= years.year
    where given.kind = 'group_quarters'
    group by all
),

brought as (
    select
        given.scenario,
        given.county_geoid as geoid,
        effects.year,
        sum(if(given.is_controlled or given.kind = 'at_most', 0, effects.change)) as change
    from {{ ref('fct_adjustments') }} as effects
    inner join {{ ref('int_adjustments') }} as given using (scenario, adjustment_id)
    group by all
),

unadjusted as (
    select
        factors.scenario,
        factors.county_id,
        factors.year,
        sum(baselines.household_population * factors.factor + baselines.group_quarters_population) as population
    from {{ ref('int_county_baselines') }} as baselines
    inner join {{ ref('int_control_factors') }} as factors using (county_id, year, group_id)
    group by all
    union all
    select
        scenario,
        county_id,
        year,
        sum(household_population) as population
    from {{ ref('int_control_additions') }}
    group by all
)

select
    scenario,
    geoid,
    year
from {{ ref('int_capacities') }} as capacities
inner join {{ ref('fct_annual_totals') }} as totals using (scenario, geoid, year)
where totals.population > capacities.capacity + 1e-5
union all
select
    scenario,
    geoid,
    year
from quarters
inner join {{ ref('fct_population_totals') }} as totals using (scenario, geoid, year)
where not {{ is_close('totals.group_quarters_population', 'quarters.population') }}
union all
select
    scenario,
    geoid,
    year
from brought
inner join {{ ref('fct_population_totals') }} as totals using (scenario, geoid, year)
inner join {{ ref('int_places') }} as counties using (geoid)
inner join unadjusted using (scenario, county_id, year)
where counties.is_published_whole
group by scenario, geoid, year, totals.population, brought.change
having not {{ is_close('totals.population', '(sum(unadjusted.population) + brought.change)') }}
