-- Methods can be compared only if none of them drops a place.
select
    launch_year,
    year,
    geoid
from {{ ref('fct_backtest_errors') }}
group by launch_year, year, geoid
having
    count(projected_population + lower_80 + upper_80) != (
        select count(distinct runs.method) from {{ source('inputs', 'runs') }} as runs
        where runs.run_id > 0
    )
