-- One row per backtest run, year, place, measure and thing compared: a total, an age group or a cell.
-- `error` is a share, signed except for misallocation, and null where nobody was observed to divide by.
with

cells as (
    select
        scored.*,
        cells.sex,
        cells.age
    from {{ ref('int_backtest_cells') }} as scored
    inner join {{ ref('int_cells') }} as cells on scored.cell_id = cells.cell_id
),

ages_by_sex as (
    select
        run_id,
        year,
        place_id,
        age,
        sum(projected) as projected,
        sum(observed) as observed
    from cells
    group by run_id, year, place_id, age, sex
),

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
        abs(sum(projected - observed)) as people_missed,
        sum(observed) as observed,
        sum(projected) / nullif(sum(observed), 0) - 1 as error
    from ages_by_sex
    group by run_id, year, place_id, age
),

misallocation as (
    select
        run_id,
        year,
        place_id,
        'misallocation' as measure,
        sum(abs(projected - observed)) as people_missed,
        sum(observed) as observed,
        sum(abs(projected - observed)) / nullif(sum(observed), 0) as error
    from ages_by_sex
    group by run_id, year, place_id
),

-- Hauer's symmetric error stays finite in an empty cell. Empty on both sides is no error.
symmetric_cells as (
    select
        run_id,
        year,
        place_id,
        'age_sex_race' as measure,
        abs(projected - observed) as people_missed,
        observed,
        case when projected + observed > 1e-9 then (projected - observed) / (projected + observed) else 0 end as error
    from cells
)

select * from totals
{% for measure in ['age_groups', 'misallocation', 'symmetric_cells'] %}
    union all
    select
        *,
        null as is_covered
    from {{ measure }}
{% endfor %}
