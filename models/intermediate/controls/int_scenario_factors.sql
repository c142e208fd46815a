-- One row per scenario, county, published year and control group: what households are multiplied by.
{% if has_part('adjustments') %}
    with adjusted as (
        select * from {{ ref('int_adjustment_ledger') }}
        where entry = 'factor'
    )

    select controls.* replace (controls.factor * coalesce(adjusted.value, 1) as factor)
    from {{ ref('int_control_factors') }} as controls
    left join adjusted using (scenario, county_id, year, group_id)
{% else %}
    select * from {{ ref('int_control_factors') }}
{% endif %}
order by scenario, year, county_id
