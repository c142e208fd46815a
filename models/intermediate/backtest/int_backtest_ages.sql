-- One row per backtest run, year observed by age, place and age group. `misplaced` sums each sex's absolute error.
-- depends_on: {{ ref('int_backtest_batches') }}
with

sexes as (
    select
        scored.run_id,
        scored.year,
        scored.place_id,
        cells.age,
        sum(scored.projected) as projected,
        sum(scored.observed) as observed,
        sum(if(cells.sex = 'female', scored.projected - scored.observed, 0)) as women_over,
        sum(if(cells.sex = 'male', scored.projected - scored.observed, 0)) as men_over
    from {{ ref('int_backtest_cells') }} as scored
    inner join {{ ref('int_cells') }} as cells on scored.cell_id = cells.cell_id
    group by all
)

select
    * exclude (women_over, men_over),
    abs(women_over) + abs(men_over) as misplaced
from sexes
