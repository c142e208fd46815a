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
        'Method ensemble takes each place''s own fertility at the launch.'
    ),
    (
        'youngest_ages_jump',
        'Check its children and young women at the launch, and any births in components.',
        'Method ensemble takes each place''s own fertility at the launch.'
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
    ),
    (
        'long_decline_reverses',
        'Look in its history for a loss that is not the passing shock that it was taken for.',
        'Method ensemble carries a lasting decline forward.'
    ),
    (
        'mid_decade_zigzag',
        'Those years are interpolated, so quote the years in which is_interpolated is false.',
        'Method ensemble is steadier from step to step.'
    ),
    (
        'race_growth_accelerates',
        'Check that the race is defined alike in every year of its history.',
        'Method ensemble fades a race''s own migration.'
    ),
    (
        'student_area_dissolves',
        'Students are replaced by others, and do not stay. Check that group_quarters has its dormitories.',
        'This method ages them in place; method ensemble keeps the ages of a student area.'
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
