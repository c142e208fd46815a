-- One row per scenario, place and year, at every geographic level.
{# The part of the variance of a small place's error that it has in common with the controlled place around it. #}
{% set common_variance = 0.1 %}
with

published as not materialized (
    select
        totals.*,
        runs.method,
        runs.launch_year,
        places.geoid,
        places.geo_level,
        places.state_id,
        totals.household_population + totals.group_quarters_population as population,
        coalesce(conditions.given_growth, 1) as given_growth,
        -- A place is as sure of its share as the rest of the controlled place is small.
        if(
            {{ is_close('population', 'conditions.controlled_population') }},
            0, (1 - {{ common_variance }}) * (1 - population / greatest(conditions.controlled_population, population))
        ) as variance_of_share,
        coalesce(conditions.variance_left + (1 - conditions.variance_left) * variance_of_share, 1) as variance_kept,
        if(conditions.variance_left = 0, conditions.controlled_population, null) as fixed_total,
        conditions.is_sum_of_counties
    from {{ ref('int_scenario_totals') }} as totals
    inner join {{ source('inputs', 'runs') }} as runs on runs.run_id = 0
    inner join {{ ref('int_places') }} as places on totals.place_id = places.place_id
    left join {{ ref('int_interval_conditions') }} as conditions
        on
            totals.scenario = conditions.scenario and totals.year = conditions.year
            and coalesce(places.county_id, places.state_id) = conditions.place_id
),

bounded as not materialized (
    {{ with_intervals('published', 'totals.given_growth', 'totals.variance_kept') }}
),

-- Under its counties' controls, a state can miss by no more than they all do together.
county_margins as (
    select
        scenario,
        year,
        state_id,
        sum(population - lower_80) as below,
        sum(upper_80 - population) as above
    from bounded
    where geo_level = 'county' and population > 0
    group by all
)

select
    bounded.scenario,
    bounded.geoid,
    bounded.year::integer as year,
    bounded.geo_level,
    bounded.population,
    greatest(bounded.lower_80, bounded.population - county_margins.below) as lower_80,
    greatest(
        least(bounded.upper_80, bounded.population + county_margins.above, bounded.fixed_total), bounded.population
    ) as upper_80,
    bounded.household_population,
    bounded.group_quarters_population,
    years.is_interpolated,
    bounded.is_interval_extrapolated
from bounded
inner join {{ source('inputs', 'projection_years') }} as years on bounded.year = years.year
left join county_margins
    on
        bounded.scenario = county_margins.scenario and bounded.year = county_margins.year
        and if(bounded.is_sum_of_counties, bounded.place_id, null) = county_margins.state_id
order by bounded.place_id, bounded.scenario, bounded.year
