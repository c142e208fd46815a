-- One row per scenario, place and year, at every geographic level.
with

published as (
    select
        totals.*,
        runs.method,
        runs.launch_year,
        totals.household_population + totals.group_quarters_population as population
    from {{ ref('int_scenario_totals') }} as totals
    inner join {{ source('inputs', 'runs') }} as runs on runs.run_id = 0
),

spreads as (
    select * from {{ ref('int_interval_spreads') }}
    where launch_year = (select timeline.launch_year from {{ source('inputs', 'timeline') }} as timeline)
),

-- Where a control moves a county or state, its intervals take that growth as given.
controlled as (
    select
        published.scenario,
        published.place_id,
        published.year,
        published.population / nullif(spreads.launch_population, 0) as growth
    from published
    inner join spreads on published.place_id = spreads.county_or_state_id and published.place_id = spreads.place_id
    inner join
        published as uncontrolled
        on published.place_id = uncontrolled.place_id and published.year = uncontrolled.year
    where
        uncontrolled.scenario = 'uncontrolled' and not {{ is_close('published.population', 'uncontrolled.population') }}
),

with_growth as (
    select
        published.*,
        coalesce(controlled.growth, 1) as given_growth
    from published
    inner join spreads on published.place_id = spreads.place_id
    left join controlled
        on
            published.scenario = controlled.scenario and spreads.county_or_state_id = controlled.place_id
            and published.year = controlled.year
),

totals as (
    {{ with_intervals('with_growth', 'totals.given_growth') }}
)

select
    totals.scenario,
    places.geoid,
    totals.year::integer as year,
    places.geo_level,
    totals.population,
    totals.lower_80,
    totals.upper_80,
    totals.household_population,
    totals.group_quarters_population,
    years.is_interpolated,
    totals.is_interval_extrapolated
from totals
inner join {{ ref('int_places') }} as places on totals.place_id = places.place_id
inner join {{ source('inputs', 'projection_years') }} as years on totals.year = years.year
order by totals.place_id, totals.scenario, totals.year
