-- Until someone leaves or arrives, a place has its baseline population.
with

first_moves as (
    select
        hazard,
        scenario,
        geoid,
        min(year) filter (leavers > 0 or arrivals > 0) as first_move_year,
        min(year) filter (not {{ is_close('population', 'baseline_population') }}) as first_changed_year
    from {{ ref('fct_displaced_totals') }}
    group by all
)

select * from first_moves
where first_changed_year < coalesce(first_move_year, 9999)
