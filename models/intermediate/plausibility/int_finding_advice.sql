-- One row per plausibility check: what to do about a finding under this study's method.
with

causes (code, in_history, in_method) as (
    values
    (
        'old_age_share_implausible',
        'Check the oldest ages in its history, and that group_quarters has its nursing homes.',
        'Method ensemble is steadier at old ages.'
    ),
    (
        'sex_ratio_implausible',
        'If it has a prison, a base or a college, check that group_quarters has them.',
        'Method ensemble damps such drift.'
    ),
    (
        'births_jump',
        'Check its children and young women at the launch, and that group_quarters has its dormitories.',
        'This method gives every place its state''s children per woman; method ensemble uses the place''s own.'
    ),
    (
        'age_group_jumps',
        'Check that age in its history, and that group_quarters has its institutions.',
        'Method ensemble damps such jumps.'
    ),
    (
        'growth_outside_history',
        'Look in its history for a change of boundary or an event that will not recur.',
        'Method ensemble damps growth.'
    )
)

select
    causes.code,
    concat_ws(
        ' ',
        if(
            causes.code = 'old_age_share_implausible' and timeline.as_published and runs.method in ('blend', 'ccd'),
            'The published equations pile people up at 85+: leave out as_published.', causes.in_history
        ),
        if(runs.method = 'ensemble', null, causes.in_method)
    ) as advice,
    'The uncontrolled projection passes, so review this scenario''s controls or assumptions.' as advice_on_scenario
from causes
inner join {{ source('inputs', 'runs') }} as runs on runs.run_id = 0
cross join {{ source('inputs', 'timeline') }} as timeline
