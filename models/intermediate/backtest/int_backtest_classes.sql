-- One row per backtest run, scored year, place and size class. A place is in its own class and the wider ones.
with

classes as (
    select
        runs.run_id,
        runs.method,
        runs.launch_year,
        observed.year,
        observed.place_id,
        observed.has_ages,
        observed.has_races,
        places.geo_level,
        unnest(list_distinct([
            observed.size_class, 'all', case when observed.observed_population >= 100 then '100_or_more' end
        ])) as size_class
    from {{ ref('int_backtest_observed') }} as observed
    inner join {{ source('inputs', 'runs') }} as runs on observed.launch_year = runs.launch_year
    inner join {{ ref('int_places') }} as places on observed.place_id = places.place_id
    where runs.run_id > 0
)

-- Millions of errors group faster by one number than by text.
select
    *,
    dense_rank() over (order by run_id, year, geo_level, size_class)::integer as class_id
from classes
