-- One row per backtest run, year, place, measure and thing compared: a total, an age group or a place's shares.
-- `error` is a share, signed except for misallocation and shares, and null where nobody was observed to divide by.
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
),

parts as (
    select
        * exclude (age, misplaced),
        'age_shares' as measure
    from {{ ref('int_backtest_ages') }}
    union all by name
    select
        * exclude (race),
        'race_shares' as measure
    from {{ ref('int_backtest_races') }}
),

-- The index of dissimilarity: the share of people who are in the wrong group, whatever the error of the total.
share_gaps as (
    select
        *,
        observed / nullif(sum(observed) over place, 0)
        - coalesce(projected / nullif(sum(projected) over place, 0), 0) as gap
    from parts
    window place as (partition by run_id, year, place_id, measure)
),

shares as (
    select
        run_id,
        year,
        place_id,
        measure,
        coalesce(sum(greatest(gap, 0)) * sum(observed), 0) as people_missed,
        sum(observed) as observed,
        if(sum(observed) > 0, sum(greatest(gap, 0)), null) as error
    from share_gaps
    group by run_id, year, place_id, measure
)

select * from totals
{% for measure in ['age_groups', 'misallocation', 'shares'] %}
    union all
    select
        *,
        null as is_covered
    from {{ measure }}
{% endfor %}
