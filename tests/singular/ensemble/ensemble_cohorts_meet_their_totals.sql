-- At every step, the cells of each area add up to the ensemble's total for it.
with

projected as (
    select
        cells.run_id,
        runs.launch_year,
        cells.area_id,
        cells.year - runs.launch_year as years_ahead,
        sum(cells.household_population) as household_population
    from {{ ref('int_projected_cells') }} as cells
    inner join {{ source('inputs', 'runs') }} as runs on cells.run_id = runs.run_id
    cross join {{ source('inputs', 'timeline') }} as timeline
    where runs.method = 'ensemble' and (cells.year - runs.launch_year) % timeline.step_years = 0
    group by all
)

select projected.* from projected
left join {{ ref('int_ensemble_totals') }} as totals
    on
        projected.launch_year = totals.launch_year and projected.area_id = totals.place_id
        and projected.years_ahead = totals.years_ahead
where not coalesce({{ is_close('projected.household_population', 'totals.household_population') }}, false)
