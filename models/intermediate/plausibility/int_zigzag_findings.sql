-- One row per scenario and county or state in which an age group's interpolated years lie to one side of the steps
-- around them, decade after decade. A large cohort passing through does so only once.
{% set tolerance, least_decades = 0.12, 3 %}
with

steps as (
    select
        ages.*,
        years.is_interpolated,
        first(ages.population) over by_year as at_launch,
        (lag(ages.population) over by_year + lead(ages.population) over by_year) / 2 as on_line
    from {{ ref('int_projected_ages') }} as ages
    inner join {{ source('inputs', 'projection_years') }} as years on ages.year = years.year
    window by_year as (partition by ages.scenario, ages.place_id, ages.age order by ages.year)
),

ranges as (
    select
        'mid_decade_zigzag' as code,
        scenario,
        place_id,
        min(year) as year,
        1 as base,
        'people aged ' || {{ age_range('age') }} || ' in the mean mid-decade year' as measure,
        avg(population) as people,
        any_value(at_launch) as at_launch,
        (1 - {{ tolerance }}) * avg(on_line) as lowest,
        (1 + {{ tolerance }}) * avg(on_line) as highest
    from steps
    where is_interpolated and on_line is not null
    group by scenario, place_id, age
    having count(*) >= {{ least_decades }}
)

{{ worst_findings('ranges') }}
