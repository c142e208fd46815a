-- One row per launch year, state and cell born within a step: children per woman.
with

pooled as (
    select
        launch_year,
        state_id,
        child_age,
        sum(children) / nullif(sum(women), 0) as child_woman_ratio
    from {{ ref('int_child_woman_ratios') }}
    group by all
)

select
    pooled.launch_year,
    pooled.state_id,
    cells.cell_id,
    greatest(coalesce(forecasts.child_woman_ratio, pooled.child_woman_ratio, 0), 0)
    * case when cells.sex = 'male' then timeline.sex_ratio_at_birth else 1 end
    / (1 + timeline.sex_ratio_at_birth) as children_per_woman,
    coalesce(forecasts.child_woman_ratio < 0, true) as is_repaired
from pooled
inner join {{ ref('int_cells') }} as cells on pooled.child_age = cells.age
cross join {{ source('inputs', 'timeline') }} as timeline
left join {{ ref('int_child_woman_forecasts') }} as forecasts
    on
        pooled.launch_year = forecasts.launch_year and pooled.state_id = forecasts.state_id
        and cells.race_id = forecasts.race_id and pooled.child_age = forecasts.child_age
