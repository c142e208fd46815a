-- One row per state of which the files hold only a part. docs/method/ensemble.md has the figures.
select
    'state_partly_held' as code,
    states.geoid as subject,
    format(
        'The population has {} of the {} counties of state {}, so the state''s rows are only that part, and {}. Give '
        || 'the whole state, and choose what to publish with reading.areas.',
        states.counties_held, states.counties, states.geoid,
        if(
            runs.method = 'ensemble',
            'its counties share that part''s trend. Projected alone, the typical county moves by 3% in 20 years, and '
            || 'one in ten by over 6%',
            'its counties'' births and old ages lean on that part''s rates'
        )
    ) as message
from {{ source('inputs', 'partial_states') }} as states
inner join {{ source('inputs', 'runs') }} as runs on runs.run_id = 0
