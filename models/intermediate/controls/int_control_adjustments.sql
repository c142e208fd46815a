-- One row per control and published year: its factor, and the people that it puts into empty cells.
-- Both run in a straight line from the launch through the control's years, and stay level after the last.
with

baselines as (
    select baselines.* from {{ ref('int_control_baselines') }} as baselines
    semi join {{ source('inputs', 'projection_years') }} as years on baselines.year = years.year
),

anchors as (
    select
        control_id,
        year,
        factor,
        borrowed_population,
        household_target
    from {{ ref('int_control_targets') }}
    union all
    select
        baselines.control_id,
        baselines.year,
        1 as factor,
        0 as borrowed_population,
        baselines.household_population as household_target
    from baselines
    inner join {{ source('inputs', 'timeline') }} as timeline on baselines.year = timeline.launch_year
),

interpolated as (
    select
        baselines.control_id,
        baselines.scenario,
        baselines.geoid,
        baselines.year,
        {{ interpolate('baselines.year', 'earlier.year', 'earlier.factor', 'later.year', 'later.factor') }} as factor,
        {{ interpolate(
            'baselines.year', 'earlier.year', 'earlier.borrowed_population', 'later.year', 'later.borrowed_population'
        ) }} as borrowed_population,
        -- A nearly empty cell has a huge factor, which must not reach a year when the cell is well filled.
        greatest(
            least(earlier.factor, later.factor),
            2 * greatest(earlier.household_target, later.household_target)
            / nullif(baselines.household_population, 0)
        ) as highest_factor
    from baselines
    asof inner join anchors as earlier on baselines.control_id = earlier.control_id and baselines.year >= earlier.year
    asof left join anchors as later on baselines.control_id = later.control_id and baselines.year <= later.year
)

select
    control_id,
    scenario,
    geoid,
    year,
    least(factor, highest_factor) as factor,
    borrowed_population,
    factor > highest_factor * (1 + 1e-9) as is_capped
from interpolated
