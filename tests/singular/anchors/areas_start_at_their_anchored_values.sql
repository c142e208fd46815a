-- The marts apply in SQL the shifts that were fitted in Python, so at the launch the two must agree.
with

published as (
    select
        scenario,
        geoid,
        year,
        'poverty_rate' as measure,
        poverty_rate as figure
    from {{ ref('fct_poverty') }}
    {% if has_part('income') %}
        union all
        select
            scenario,
            geoid,
            year,
            'median_household_income' as measure,
            median_household_income as figure
        from {{ ref('fct_income') }}
    {% endif %}
),

at_launch as (
    select published.* from published
    semi join {{ source('inputs', 'timeline') }} as timeline on published.year = timeline.launch_year
    where published.scenario = 'uncontrolled'
)

select
    anchors.geoid,
    anchors.measure
from {{ ref('fct_income_anchors') }} as anchors
left join at_launch on anchors.geoid = at_launch.geoid and anchors.measure = at_launch.measure
where
    not coalesce(anchors.factor > 0 and isfinite(anchors.factor), false)
    or (
        anchors.anchored_value is not null
        and not coalesce(abs(at_launch.figure - anchors.anchored_value) <= 1e-6 * (1 + anchors.anchored_value), false)
    )
