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
        count(*) filter (where has_ages) as with_ages,
        count(*) filter (where has_races) as with_races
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
    (case scores.measure
        when 'total' then sizes.with_totals when 'race_shares' then sizes.with_races else sizes.with_ages
    end)::integer as areas,
    100 * scores.quantiles[1] as median_ape,
    100 * scores.mean_error as mean_ape,
    if(scores.measure in ('total', 'age_group', 'age_sex_race'), 100 * scores.median_signed_error, null) as median_alpe,
    100 * scores.quantiles[2] as p90_ape,
    100 * scores.weighted_error as wape,
    100 * scores.coverage as coverage_80
from {{ ref('int_backtest_scores') }} as scores
inner join sizes on scores.class_id = sizes.class_id
order by sizes.launch_year, sizes.year, sizes.geo_level, scores.measure, sizes.size_class, sizes.method
