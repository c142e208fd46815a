-- One row per scenario and place whose total grows or falls far faster than in any step of its own history.
with

steps as (
    select
        later.place_id,
        later.year,
        later.population,
        (later.population - earlier.population) / timeline.step_years as gain_a_year,
        ln((later.population + 1) / (earlier.population + 1)) / timeline.step_years as rate_a_year
    from {{ ref('int_place_history') }} as later
    inner join {{ source('inputs', 'timeline') }} as timeline on later.launch_year = timeline.launch_year
    inner join {{ ref('int_place_history') }} as earlier
        on
            later.launch_year = earlier.launch_year and later.place_id = earlier.place_id
            and later.year = earlier.year + timeline.step_years
),

own as (
    select
        place_id,
        max(year) as launch_year,
        arg_max(population, year) as at_launch,
        greatest(max(gain_a_year), 0) as fastest_gain,
        least(min(rate_a_year), 0) as fastest_fall
    from steps
    group by place_id
),

totals as not materialized (
    select
        totals.scenario,
        totals.year,
        own.*,
        places.county_id,
        totals.year - own.launch_year as years_ahead,
        -- What a planner has adjusted is not the trend's doing.
        totals.household_population + totals.group_quarters_population
        {{ '- coalesce(adjusted.change, 0)' if has_part('adjustments') }} as people
    from {{ ref('int_scenario_totals') }} as totals
    inner join own on totals.place_id = own.place_id
    inner join {{ ref('int_places') }} as places on totals.place_id = places.place_id
    {% if has_part('adjustments') %}
        left join {{ ref('int_adjusted_places') }} as adjusted
            on
                totals.scenario = adjusted.scenario and totals.year = adjusted.year
                and totals.place_id = adjusted.place_id
    {% endif %}
),

-- An area that only moves with its county is no finding of its own.
counties as (
    select
        scenario,
        year,
        county_id,
        people / nullif(at_launch, 0) as growth
    from totals
    where place_id = county_id
),

ranges as (
    select
        'growth_outside_history' as code,
        totals.scenario,
        totals.place_id,
        totals.year,
        1 as base,
        'people' as measure,
        totals.people,
        totals.at_launch,
        if(totals.place_id = totals.county_id, null, counties.growth) as county_growth,
        totals.at_launch / 1.25 * exp(totals.years_ahead * (2 * totals.fastest_fall - 0.015))
        * least(county_growth, 1) as lowest,
        (1.25 * totals.at_launch + totals.years_ahead * (2 * totals.fastest_gain + 0.015 * totals.at_launch))
        * greatest(county_growth, 1) as highest
    from totals
    left join counties using (scenario, year, county_id)
)

{{ worst_findings('ranges') }}
