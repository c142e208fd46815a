-- One row per scenario and county or state whose men per woman, in a band of ages, leave its own range and the usual.
-- Group quarters are left out: they never change, and would tilt a county whose households shrink around a prison.
with

observed as (
    select
        place_id,
        year,
        least({{ broad_age('age') }}, 65) as youngest,
        sum(household_men) / nullif(sum(household_women), 0) as ratio
    from {{ ref('int_observed_ages') }}
    group by all
),

own as (
    select
        place_id,
        youngest,
        arg_max(ratio, year) as at_launch,
        min(ratio) as lowest,
        max(ratio) as highest
    from observed
    group by all
),

projected as (
    select
        scenario,
        place_id,
        year,
        least({{ broad_age('age') }}, 65) as youngest,
        sum(household_men) as men,
        sum(household_women) as women
    from {{ ref('int_projected_ages') }}
    group by all
),

working_age as (
    select
        scenario,
        place_id,
        year,
        sum(men) as men,
        sum(women) as women,
        year - min(year) over place as years_ahead,
        arg_min(sum(men) / nullif(sum(women), 0), year) over place as at_launch
    from projected
    where youngest in (20, 40)
    group by scenario, place_id, year
    window place as (partition by scenario, place_id)
),

ranges as (
    select
        'sex_ratio_implausible' as code,
        projected.scenario,
        place_id,
        projected.year,
        projected.women as base,
        'men per woman in households at ages '
        || case youngest when 0 then '0-19' when 20 then '20-39' when 40 then '40-64' else '65+' end as measure,
        projected.men as people,
        own.at_launch,
        -- The second bound finds a prison or a base whose men age away.
        greatest(least(own.lowest, 0.9) / 1.25, own.lowest / 1.6) as lowest,
        greatest(own.highest, 1.1) * 1.25 as highest
    from projected
    left join own using (place_id, youngest)
    union all
    select
        'sex_ratio_implausible' as code,
        scenario,
        place_id,
        year,
        women as base,
        'men per woman in households at ages 20-64' as measure,
        men as people,
        at_launch,
        at_launch / 1.25 as lowest,
        at_launch * 1.25 as highest
    from working_age
    where years_ahead <= 30
)

{{ worst_findings('ranges') }}
