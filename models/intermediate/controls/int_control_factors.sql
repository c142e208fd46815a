-- One row per scenario, county, published year and control group: the factor of its control or variant.
{{ config(materialized='table' if has_part('adjustments') else 'ephemeral') }}
with

scenarios as (
    select scenario from {{ ref('stg_controls') }}
    union distinct
    select 'uncontrolled' as scenario
),

controlled as (
    select
        scenarios.scenario,
        baselines.county_id,
        baselines.year,
        baselines.group_id,
        years.is_interpolated,
        coalesce(adjustments.factor, 1) as factor
    from {{ ref('int_county_baselines') }} as baselines
    inner join {{ source('inputs', 'projection_years') }} as years on baselines.year = years.year
    cross join scenarios
    left join {{ ref('int_control_members') }} as members
        on
            scenarios.scenario = members.scenario and baselines.county_id = members.county_id
            and baselines.group_id = members.group_id
    left join {{ ref('int_control_adjustments') }} as adjustments
        on members.control_id = adjustments.control_id and baselines.year = adjustments.year
)

select * from controlled
{% if has_part('ensemble') %}
    union all by name
    select * from {{ ref('int_variant_factors') }}
{% endif %}
