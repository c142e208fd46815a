-- One row per year from the launch to the horizon, and step on either side of it: how much it takes from that step.
-- An interval opens faster than in a straight line from the launch, as it does from step to step.
with

steps as (
    select
        *,
        min(year) over () as launch_year,
        max(year) over () as horizon_year
    from {{ source('inputs', 'projection_years') }}
)

select
    (steps.year + nearby.years_after)::integer as year,
    steps.year::integer as step_year,
    1 - abs(nearby.years_after) / 5::double as weight,
    if(nearby.years_after < 0 and steps.year = steps.launch_year + 5, pow(weight, 0.75), weight) as margin_weight,
    steps.is_interpolated or nearby.years_after != 0 as is_interpolated
from steps
cross join range(-4, 5) as nearby (years_after)
where steps.year + nearby.years_after between steps.launch_year and steps.horizon_year
order by all
