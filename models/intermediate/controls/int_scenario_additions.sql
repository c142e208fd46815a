-- One row per scenario, area, year and cell whose people are not its baseline's times its factor: the difference.
{% if has_part('adjustments') %}
    with

    ledger as (
        select * from {{ ref('int_adjustment_ledger') }}
    ),

    adjusted as (
        select * exclude (group_id) from ledger
        where entry = 'cell'
    )

    select controls.* replace (controls.household_population * coalesce(ledger.value, 1) as household_population)
    from {{ ref('int_control_additions') }} as controls
    anti join adjusted using (scenario, area_id, year)
    left join ledger
        on
            ledger.entry = 'factor' and controls.scenario = ledger.scenario and controls.county_id = ledger.county_id
            and controls.year = ledger.year and controls.group_id = ledger.group_id
    union all by name
    select
        scenario,
        county_id,
        area_id,
        year,
        group_id,
        cell_id,
        adjusted.value - baseline.household_population * factors.factor as household_population,
        adjusted.group_quarters_change as group_quarters_population
    from adjusted
    inner join {{ ref('int_baseline_cells') }} as baseline using (county_id, area_id, year, cell_id)
    inner join {{ ref('int_scenario_factors') }} as factors using (scenario, county_id, year, group_id)
{% else %}
    select * from {{ ref('int_control_additions') }}
{% endif %}
order by area_id
