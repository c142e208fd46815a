-- One row per scenario and student area that loses a quarter of its households' share aged 15-24 within 20 years.
{% set share_kept = 0.75 %}
with

ranges as (
    select
        'student_area_dissolves' as code,
        scenario,
        area_id as place_id,
        year,
        household_population as base,
        'share aged 15-24 in households' as measure,
        young as people,
        arg_min(young / nullif(household_population, 0), year) over (partition by scenario, area_id) as at_launch,
        {{ share_kept }} * at_launch as lowest,
        1 as highest
    from {{ ref('int_student_shares') }}
)

{{ worst_findings('ranges', allows_for_chance=false) }}
