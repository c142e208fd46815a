-- One row per scenario, county, published year and control group: what households are multiplied by.
{% if has_part('adjustments') %}
    select controls.* replace (controls.factor * coalesce(adjusted.value, 1) as factor)
    from {{ ref('int_control_factors') }} as controls
    left join (select * from {{ ref('int_adjustment_ledger') }} as ledger where ledger.entry = 'factor') as adjusted
        using (scenario, county_id, year, group_id)
{% else %}
    select * from {{ ref('int_control_factors') }}
{% endif %}
order by scenario, year, county_id
