-- One row per method, launch year, scored year, level, size class and measure. Errors are in percent.
with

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
    from {{ ref('int_backtest_classes') }}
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
from {{ ref('int_backtest_scores') }} as scores
inner join sizes on scores.class_id = sizes.class_id
order by sizes.launch_year, sizes.year, sizes.geo_level, scores.measure, sizes.size_class, sizes.method
