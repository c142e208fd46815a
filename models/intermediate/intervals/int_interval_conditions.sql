-- One row per scenario, year after the launch, and county or state that a control reaches: what its intervals, and
-- those of the places in it, take as given.
with

counties as (
    select
        totals.scenario,
        totals.year,
        places.county_id,
        places.state_id,
        [places.county_geoid, places.state_geoid, 'US'] as wider_geoids,
        totals.household_population + totals.group_quarters_population as population,
        arg_min(population, totals.year) over (partition by totals.scenario, places.county_id) as at_launch
    from {{ ref('int_scenario_totals') }} as totals
    inner join {{ ref('int_places') }} as places on totals.place_id = places.county_id and places.geo_level = 'county'
),

members as (
    select
        *,
        unnest(wider_geoids) as geoid
    from counties
),

wider_totals as (
    select
        scenario,
        geoid,
        year,
        sum(population) as population,
        coalesce(sum(population) / nullif(sum(at_launch), 0), 1) as growth
    from members
    group by all
),

given as (
    select * rename (year as given_year) from wider_totals
),

controlled_counties as (
    select
        scenario,
        year,
        members.county_id,
        spans.variance_left,
        wider_totals.population as controlled_population,
        given.growth as given_growth,
        geoid != members.wider_geoids[1] as is_wider
    from members
    inner join {{ ref('int_control_spans') }} as spans using (scenario, geoid, year)
    inner join wider_totals using (scenario, geoid, year)
    inner join given using (scenario, geoid, given_year)
),

-- Under its counties' controls, a state is no more open than the most open of those that have people.
states as (
    select
        scenario,
        year,
        counties.state_id as place_id,
        max(coalesce(controlled.variance_left, (counties.population > 0)::integer)) as variance_left,
        not bool_or(controlled.is_wider) as is_sum_of_counties,
        if(is_sum_of_counties, sum(counties.population), max(controlled.controlled_population))
            as controlled_population,
        coalesce(
            sum(coalesce(controlled.given_growth, 1) * counties.at_launch) / nullif(sum(counties.at_launch), 0), 1
        ) as given_growth
    from counties
    left join controlled_counties as controlled using (scenario, year, county_id)
    group by scenario, year, counties.state_id
    having count(controlled.county_id) > 0
)

select
    scenario,
    year,
    county_id as place_id,
    variance_left,
    controlled_population,
    given_growth,
    false as is_sum_of_counties
from controlled_counties
union all by name
select * from states
