-- One row per scenario.
select
    scenario,
    case
        when scenario = 'uncontrolled' then 'Uncontrolled trend'
        when regexp_full_match(scenario, '[a-z0-9_]+')
            then upper(left(scenario, 1)) || replace(substr(scenario, 2), '_', ' ')
        else scenario
    end as scenario_label,
    scenario != 'uncontrolled' and variants.scenario is null as is_controlled,
    (row_number() over (order by variants.scenario is not null, scenario = 'uncontrolled', scenario))::integer
        as sort_order,
    variants.scenario is not null as is_variant,
    variants.fertility_factor,
    variants.life_expectancy_years,
    variants.net_migration_per_1000
from (select distinct scenario from {{ ref('int_scenario_factors') }}) as scenarios
left join {{ source('inputs', 'variants') }} as variants using (scenario)
order by sort_order
