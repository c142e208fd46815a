-- One row per place or scenario that lacks a control in some or all years.
with

targets as (
    select * from {{ ref('int_control_targets') }}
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
    where places.is_published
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
    where last_year < (select max(years.year) from {{ source('inputs', 'projection_years') }} as years)
    group by scenario, last_year
)

select * from missing
union all
select * from zero
union all
select * from ends_early
