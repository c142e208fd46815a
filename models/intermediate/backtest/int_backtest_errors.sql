-- One row per backtest run, year, place, measure and thing compared: a total or an age group.
-- `error` is a share, signed except for misallocation, and null where nobody was observed to divide by.
with

totals as (
    select
        run_id,
        year,
        place_id,
        'total' as measure,
        abs(population - observed_population) as people_missed,
        observed_population as observed,
        population / nullif(observed_population, 0) - 1 as error,
        observed_population between lower_80 and upper_80 as is_covered
    from {{ ref('int_backtest_totals') }}
),

age_groups as (
    select
        run_id,
        year,
        place_id,
        'age_group' as measure,
        abs(projected - observed) as people_missed,
        observed,
        projected / nullif(observed, 0) - 1 as error
    from {{ ref('int_backtest_ages') }}
),

misallocation as (
    select
        run_id,
        year,
        place_id,
        'misallocation' as measure,
        sum(misplaced) as people_missed,
        sum(observed) as observed,
        sum(misplaced) / nullif(sum(observed), 0) as error
    from {{ ref('int_backtest_ages') }}
    group by run_id, year, place_id
)

select * from totals
{% for measure in ['age_groups', 'misallocation'] %}
    union all
    select
        *,
        null as is_covered
    from {{ measure }}
{% endfor %}
