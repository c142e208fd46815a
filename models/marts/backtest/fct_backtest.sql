-- One row per method, launch year, scored year, level, size class and measure. Errors are in percent.
with

errors as (
    select
        errors.*,
        runs.method,
        runs.launch_year,
        places.geo_level,
        -- Each place counts in its own class and in the wider ones that hold it.
        unnest(list_distinct([
            observed.size_class, 'all', case when observed.observed_population >= 100 then '100_or_more' end
        ])) as size_class
    from {{ ref('int_backtest_errors') }} as errors
    inner join {{ source('inputs', 'runs') }} as runs on errors.run_id = runs.run_id
    inner join {{ ref('int_places') }} as places on errors.place_id = places.place_id
    inner join {{ ref('int_backtest_observed') }} as observed
        on
            runs.launch_year = observed.launch_year and errors.year = observed.year
            and errors.place_id = observed.place_id
),

scores as (
    select
        method,
        launch_year,
        year,
        geo_level,
        measure,
        size_class,
        count(distinct place_id) as areas,
        quantile_cont(abs(error), [0.5, 0.9]) as quantiles,
        avg(abs(error)) as mean_error,
        median(error) as median_signed_error,
        sum(people_missed) / nullif(sum(observed), 0) as weighted_error,
        avg(is_covered::integer) as coverage
    from errors
    group by all
)

select
    method,
    launch_year::integer as launch_year,
    year::integer as year,
    geo_level,
    size_class,
    measure,
    (year - launch_year)::integer as horizon_years,
    areas::integer as areas,
    100 * quantiles[1] as median_ape,
    100 * mean_error as mean_ape,
    case when measure != 'misallocation' then 100 * median_signed_error end as median_alpe,
    100 * quantiles[2] as p90_ape,
    100 * weighted_error as wape,
    100 * coverage as coverage_80
from scores
order by launch_year, year, geo_level, measure, size_class, method
