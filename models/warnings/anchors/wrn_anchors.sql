-- One row per measure and way in which populated areas lack an anchor, or could not follow theirs.
with

outcomes (basis, outcome) as (
    values
    ('tract', 'They follow their tract''s.'),
    ('block_groups', 'They follow the mean of their tract''s block groups.'),
    ('other_measure', 'They move with their other anchor.'),
    ('neighbours', 'They move only to keep their wider place at the survey''s level.'),
    ('none', 'They keep their schedule''s figures.')
),

populated as (
    select
        anchors.*,
        shifts.is_capped,
        shifts.is_sparse
    from {{ ref('fct_income_anchors') }} as anchors
    inner join {{ ref('int_areas') }} as areas on anchors.geoid = areas.geoid
    inner join {{ ref('int_anchor_shifts') }} as shifts
        on areas.area_id = shifts.area_id and anchors.measure = shifts.measure
    where anchors.unanchored_value is not null
),

findings as (
    select
        populated.geoid,
        populated.measure,
        if(populated.anchor is null, 'income_anchors_missing', 'income_anchors_of_other_level') as code,
        'have no anchor of their own. ' || outcomes.outcome as finding
    from populated
    inner join outcomes on populated.basis = outcomes.basis
    where populated.measure in (select given.measure from {{ source('income', 'income_anchors') }} as given)
    union all
    select
        geoid,
        measure,
        'income_anchors_sparse' as code,
        'have anchors where most of their neighbours have none, so their standing is uncertain. Medians are then '
        || 'compared with the state''s other anchors. Give anchors for every area.' as finding
    from populated
    where is_sparse
    union all
    select
        geoid,
        measure,
        'income_anchors_out_of_reach' as code,
        'fall short of their anchor: incomes move at most tenfold and odds of poverty a thousandfold, and a schedule '
        || 'in which nobody or everybody is poor cannot move.' as finding
    from populated
    where is_capped
)

select
    code,
    measure as subject,
    format('{:,} populated areas, such as {}, {}', count(*), min(geoid), finding) as message
from findings
group by code, measure, finding
