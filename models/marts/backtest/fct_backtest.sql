-- One row per method, launch year, scored year, level, size class and measure. Errors are in percent.
with

-- Each place counts in its own class and in the wider ones that hold it.
classes as (
    select
        runs.run_id,
        runs.method,
        runs.launch_year,
        observed.year,
        observed.place_id,
        observed.has_cells,
        places.geo_level,
        unnest(list_distinct([
            observed.size_class, 'all', case when observed.observed_population >= 100 then '100_or_more' end
        ])) as size_class
    from {{ ref('int_backtest_observed') }} as observed
    inner join {{ source('inputs', 'runs') }} as runs on observed.launch_year = runs.launch_year
    inner join {{ ref('int_places') }} as places on observed.place_id = places.place_id
    where runs.run_id > 0
),

-- Millions of errors group faster by one number than by text.
members as (
    select
        *,
        dense_rank() over (order by run_id, year, geo_level, size_class) as class_id
    from classes
),

sizes as (
    select
        class_id,
        method,
        launch_year,
        year,
        geo_level,
        size_class,
        count(*) as with_totals,
        count(*) filter (where has_cells) as with_cells
    from members
    group by all
),

scores as (
    select
        members.class_id,
        errors.measure,
        quantile_cont(abs(errors.error), [0.5, 0.9]) as quantiles,
        avg(abs(errors.error)) as mean_error,
        median(errors.error) as median_signed_error,
        sum(errors.people_missed) / nullif(sum(errors.observed), 0) as weighted_error,
        avg(errors.is_covered::integer) as coverage
    from {{ ref('int_backtest_errors') }} as errors
    inner join members
        on errors.run_id = members.run_id and errors.year = members.year and errors.place_id = members.place_id
    group by all
)

select
    sizes.method,
    sizes.launch_year::integer as launch_year,
    sizes.year::integer as year,
    sizes.geo_level,
    sizes.size_class,
    scores.measure,
    (sizes.year - sizes.launch_year)::integer as horizon_years,
    (case when scores.measure = 'total' then sizes.with_totals else sizes.with_cells end)::integer as areas,
    100 * scores.quantiles[1] as median_ape,
    100 * scores.mean_error as mean_ape,
    case when scores.measure != 'misallocation' then 100 * scores.median_signed_error end as median_alpe,
    100 * scores.quantiles[2] as p90_ape,
    100 * scores.weighted_error as wape,
    100 * scores.coverage as coverage_80
from scores
inner join sizes on scores.class_id = sizes.class_id
order by sizes.launch_year, sizes.year, sizes.geo_level, scores.measure, sizes.size_class, sizes.method
