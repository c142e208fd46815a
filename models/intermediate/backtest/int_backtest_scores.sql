-- One row per class of int_backtest_classes and measure: its errors summed up, as shares.
{% set scores %}
    quantile_cont(abs(errors.error), [0.5, 0.9]) as quantiles,
    avg(abs(errors.error)) as mean_error,
    median(errors.error) as median_signed_error,
    sum(errors.people_missed) / nullif(sum(errors.observed), 0) as weighted_error
{% endset %}
with

members as (
    select classes.* from {{ ref('int_backtest_classes') }} as classes
    semi join {{ ref('int_backtest_batches') }} as batches
        on classes.run_id = batches.run_id and classes.year = batches.year and batches.batch = getvariable('batch')
),

-- Hauer's symmetric error stays finite in an empty cell. Empty on both sides is no error.
cell_errors as (
    select
        *,
        abs(projected - observed) as people_missed,
        case when projected + observed > 1e-9 then (projected - observed) / (projected + observed) else 0 end as error
    from {{ ref('int_backtest_cells') }}
)

select
    members.class_id,
    errors.measure,
    avg(errors.is_covered::integer) as coverage,
    {{ scores }}
from {{ ref('int_backtest_errors') }} as errors
inner join members using (run_id, year, place_id)
group by all
union all
select
    members.class_id,
    'age_sex_race' as measure,
    null as coverage,
    {{ scores }}
from cell_errors as errors
inner join members using (run_id, year, place_id)
group by all
