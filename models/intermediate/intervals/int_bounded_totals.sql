-- One row per scenario, place and year, at every geographic level: its people and their 80% interval.
{{ config(materialized='ephemeral') }}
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
        totals.household_population + totals.group_quarters_population as adjusted_population,
        -- An interval takes adjustments as true, so it is found without them and then moved.
        greatest(adjusted_population - {{ 'coalesce(adjusted.change, 0)' if has_part('adjustments') else 0 }}, 0)
            as population,
        coalesce(conditions.given_growth, 1) as given_growth,
        -- A place is as sure of its share as the rest of the controlled place is small.
        if(
            {{ is_close('population', 'conditions.controlled_population') }},
            0, (1 - {{ common_variance }}) * (1 - population / greatest(conditions.controlled_population, population))
        ) as variance_of_share,
        coalesce(conditions.variance_left + (1 - conditions.variance_left) * variance_of_share, 1) as variance_kept,
        if(conditions.variance_left = 0, conditions.controlled_population, null) as fixed_total,
        conditions.is_sum_of_counties
    from {{ ref('int_published_totals') }} as totals
    inner join {{ source('inputs', 'runs') }} as runs on runs.run_id = 0
    inner join {{ ref('int_places') }} as places on totals.place_id = places.place_id
    left join {{ ref('int_interval_conditions') }} as conditions
        on
            totals.scenario = conditions.scenario and totals.year = conditions.year
            and coalesce(places.county_id, places.state_id) = conditions.place_id
    {% if has_part('adjustments') %}
        left join {{ ref('int_adjusted_places') }} as adjusted
            on
                totals.scenario = adjusted.scenario and totals.year = adjusted.year
                and totals.place_id = adjusted.place_id
    {% endif %}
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
),

unadjusted as not materialized (
    select
        bounded.* replace (
            greatest(bounded.lower_80, bounded.population - county_margins.below) as lower_80,
            greatest(
                least(bounded.upper_80, bounded.population + county_margins.above, bounded.fixed_total),
                bounded.population
            ) as upper_80
        ),
        least(bounded.adjusted_population / nullif(bounded.population, 0), 1) as kept
    from bounded
    left join county_margins
        on
            bounded.scenario = county_margins.scenario and bounded.year = county_margins.year
            and if(bounded.is_sum_of_counties, bounded.place_id, null) = county_margins.state_id
)

select
    totals.scenario,
    totals.geoid,
    totals.year,
    totals.place_id,
    totals.geo_level,
    totals.adjusted_population as population,
    greatest(totals.adjusted_population - totals.kept * (totals.population - totals.lower_80), 0) as lower_80,
    least(
        totals.adjusted_population + totals.kept * (totals.upper_80 - totals.population),
        greatest(coalesce({{ 'capacity, ' if has_part('adjustments') }}'infinity'::double), totals.adjusted_population)
    ) as upper_80,
    totals.household_population,
    totals.group_quarters_population,
    totals.is_interval_extrapolated
from unadjusted as totals
{% if has_part('adjustments') %}left join {{ ref('int_capacities') }} using (scenario, geoid, year){% endif %}
