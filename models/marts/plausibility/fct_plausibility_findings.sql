-- One row per plausibility check, place and scenario that fails it. See docs/method/plausibility.md.
{% set figure %}
    case
        when starts_with(findings.measure, 'share') then format('{:.1f}%', 100 * figure)
        when starts_with(findings.measure, 'men') then format('{:.2f}', figure)
        else format('{:,.0f}', figure)
    end
{% endset %}
with

every_finding as (
    select * from {{ ref('int_old_age_findings') }}
    {% for check in ['sex_ratio', 'first_step', 'youngest', 'growth', 'reversal', 'zigzag', 'race', 'student'] %}
        union all
        select * from {{ ref('int_' ~ check ~ '_findings') }}
    {% endfor %}
),

-- The checks compare a place with its own history, which says nothing of a part of it.
findings as (
    select every_finding.* from every_finding
    semi join {{ ref('int_places') }} as places
        on every_finding.place_id = places.place_id and places.is_published_whole
),

worst as (
    select
        *,
        count(*) over place as scenarios,
        bool_or(scenario = 'uncontrolled') over place as fails_uncontrolled
    from findings
    window place as (partition by code, place_id)
    qualify row_number() over (place order by round(people_past_limit) desc, scenario != 'uncontrolled', scenario) = 1
),

described as (
    select
        findings.code,
        findings.place_id,
        findings.scenario,
        row_number() over (order by -round(findings.people_past_limit), findings.code, findings.place_id) as rank,
        list_transform(
            [findings.at_launch, findings.projected, findings.plausible_limit, uncontrolled.projected],
            lambda figure: {{ figure }}
        ) as figures,
        concat_ws(
            ' ',
            format(
                '(scenario {}): {}, from {} in {} to {} in {}, where {} {} is plausible.',
                findings.scenario, findings.measure, coalesce(figures[1], 'none'), runs.launch_year, figures[2],
                findings.year, if(findings.projected > findings.plausible_limit, 'at most', 'at least'), figures[3]
            ),
            if(findings.first_year < findings.year, format('It fails from {}.', findings.first_year), null),
            if(findings.scenarios > 1, format('{} scenarios fail.', findings.scenarios), null),
            if(findings.scenario != 'uncontrolled', format('Uncontrolled, it reaches {}.', figures[4]), null),
            if(findings.fails_uncontrolled, advice.advice, advice.advice_on_scenario)
        ) as account
    from worst as findings
    inner join {{ source('inputs', 'runs') }} as runs on runs.run_id = 0
    inner join {{ ref('int_finding_advice') }} as advice on findings.code = advice.code
    left join findings as uncontrolled
        on
            uncontrolled.scenario = 'uncontrolled' and findings.code = uncontrolled.code
            and findings.place_id = uncontrolled.place_id and findings.measure = uncontrolled.measure
            and findings.year = uncontrolled.year
)

select
    code,
    places.geoid,
    scenario,
    places.geo_level,
    findings.measure,
    findings.first_year::integer as first_year,
    findings.year::integer as year,
    findings.at_launch,
    findings.projected,
    findings.plausible_limit,
    findings.people_past_limit,
    described.rank::integer as rank,
    names.place_label || ' ' || described.account as message
from findings
left join described using (code, place_id, scenario)
inner join {{ ref('int_places') }} as places on findings.place_id = places.place_id
inner join {{ ref('dim_places') }} as names on places.geoid = names.geoid
order by described.rank nulls last, code, places.geoid, scenario
