-- One row per scenario and place whose control is missing, cannot be met or is far from the projection.
with

timeline as (
    select max(year) as horizon_year from {{ source('inputs', 'projection_years') }}
),

targets as (
    select * from {{ ref('int_control_targets') }}
),

place_years as (
    select
        scenario,
        geoid,
        year,
        sum(control_population) / nullif(sum(household_population + group_quarters_population), 0) as ratio,
        sum(greatest(group_quarters_population - control_population, 0)) as excess,
        sum(borrowed_population) as borrowed
    from targets
    where year <= (select timeline.horizon_year from timeline)
    group by all
),

controlled_counties as (
    select distinct
        members.scenario,
        members.county_id
    from {{ ref('int_control_members') }} as members
    semi join targets on members.control_id = targets.control_id
),

populated_counties as (
    select county_id from {{ ref('int_county_baselines') }}
    group by county_id
    having sum(household_population + group_quarters_population) > 0
),

scenarios as (
    select distinct scenario from {{ ref('stg_controls') }}
),

missing as (
    select
        'control_missing' as code,
        places.geoid as subject,
        format(
            'County {} has people, but no control after the launch or a zero one in {}. It is left uncontrolled.',
            places.geoid, string_agg(scenarios.scenario, ', ' order by scenarios.scenario)
        ) as message
    from populated_counties
    cross join scenarios
    anti join controlled_counties
        on
            populated_counties.county_id = controlled_counties.county_id
            and scenarios.scenario = controlled_counties.scenario
    inner join {{ ref('int_places') }} as places on populated_counties.county_id = places.place_id
    group by places.geoid
),

zero_years as (
    select
        controls.scenario,
        controls.geoid,
        controls.year
    from {{ ref('stg_controls') }} as controls
    semi join targets on controls.scenario = targets.scenario and controls.geoid = targets.geoid
    group by all
    having sum(controls.population) = 0
),

zero as (
    select
        'control_zero' as code,
        geoid as subject,
        format(
            'The {} control for {} is zero in {}. It is treated as not given in those years.',
            scenario, geoid, string_agg(year, ', ' order by year)
        ) as message
    from zero_years
    group by scenario, geoid
),

below_group_quarters as (
    select
        'control_below_group_quarters' as code,
        geoid as subject,
        format(
            'The {} control for {} is below its group quarters from {}. Group quarters stay, so the result '
            || 'exceeds the control by up to {:,.1f} people.',
            scenario, geoid, min(year), max(excess)
        ) as message
    from place_years
    where excess > 0
    group by scenario, geoid
),

borrowed as (
    select
        'control_on_empty_cells' as code,
        geoid as subject,
        format(
            'The {} control for {} puts up to {:,.1f} people into empty cells, from {}. They are shared out like '
            || 'the next wider group.',
            scenario, geoid, max(borrowed), min(year)
        ) as message
    from place_years
    where borrowed > 0
    group by scenario, geoid
),

far_from_one as (
    select
        'control_far_from_projection' as code,
        geoid as subject,
        format(
            'The {} control for {} is {:.2f} times the uncontrolled projection in {}. Check that it is plausible.',
            scenario, geoid, arg_max(ratio, abs(ln(ratio))), arg_max(year, abs(ln(ratio)))
        ) as message
    from place_years
    where ratio not between 1 / 1.5 and 1.5
    group by scenario, geoid
),

last_years as (
    select
        scenario,
        geoid,
        max(year) as last_year
    from targets
    group by all
),

ends_early as (
    select
        'control_ends_early' as code,
        scenario as subject,
        format(
            'In {}, the controls of {} places, such as {}, end in {}. Later years keep that year''s factor.',
            scenario, count(*), min(geoid), last_year
        ) as message
    from last_years
    where last_year < (select timeline.horizon_year from timeline)
    group by scenario, last_year
),

capped as (
    select
        'control_factor_capped' as code,
        geoid as subject,
        format(
            'Between the years of the {} control for {}, {} interpolated factors are capped so that households '
            || 'stay within twice the controls on either side.',
            scenario, geoid, count(*)
        ) as message
    from {{ ref('int_control_adjustments') }}
    where is_capped
    group by scenario, geoid
)

select * from missing
union all
select * from zero
union all
select * from below_group_quarters
union all
select * from borrowed
union all
select * from far_from_one
union all
select * from ends_early
union all
select * from capped
