-- One row per scenario.
select
    scenario,
    case
        when scenario = 'uncontrolled' then 'Uncontrolled trend'
        when regexp_full_match(scenario, '[a-z0-9_]+')
            then upper(left(scenario, 1)) || replace(substr(scenario, 2), '_', ' ')
        else scenario
    end as scenario_label,
    scenario != 'uncontrolled' as is_controlled,
    (row_number() over (order by scenario = 'uncontrolled', scenario))::integer as sort_order
from {{ ref('int_scenario_factors') }}
group by scenario
order by sort_order
