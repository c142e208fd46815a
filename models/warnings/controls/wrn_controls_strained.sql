-- One row per scenario and place whose control cannot be met as it stands, or is far from the projection.
with

place_years as (
    select
        scenario,
        geoid,
        year,
        sum(control_population) / nullif(sum(household_population + group_quarters_population), 0) as ratio,
        sum(greatest(group_quarters_population - control_population, 0)) as excess,
        sum(borrowed_population) as borrowed
    from {{ ref('int_control_targets') }}
    where year <= (select max(years.year) from {{ source('inputs', 'projection_years') }} as years)
    group by all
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

select * from below_group_quarters
union all
select * from borrowed
union all
select * from far_from_one
union all
select * from capped
