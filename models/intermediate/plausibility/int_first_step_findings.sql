-- One row per scenario, county or state, and kind of jump in the first step: in its births, or in an age group.
-- A group may stay as it is, or follow from its source at any ratio that the place has had. The source of children
-- born within a step is the household women aged 15-49 at its end, and that of any other is its cohort a step before.
{% set tolerance = 1.25 %}
with

timeline as (
    select * from {{ source('inputs', 'timeline') }}
),

people as (
    select
        null::varchar as scenario,
        *
    from {{ ref('int_observed_ages') }}
    union all by name
    select projected.* from {{ ref('int_projected_ages') }} as projected
    inner join timeline on projected.year = timeline.launch_year + timeline.step_years
),

cohorts as (
    select
        observed.place_id,
        observed.year + timeline.step_years as year,
        least(observed.age + timeline.step_years, 85) as age,
        sum(observed.population) as population
    from {{ ref('int_observed_ages') }} as observed
    cross join timeline
    group by all
),

sourced as (
    select
        people.*,
        people.age < timeline.step_years as is_born,
        sum(if(people.age between 15 and 45, people.household_women, 0)) over (
            partition by people.scenario, people.place_id, people.year
        ) as women,
        if(is_born, women, cohorts.population) as source
    from people
    cross join timeline
    left join cohorts on people.place_id = cohorts.place_id and people.year = cohorts.year and people.age = cohorts.age
),

own as (
    select
        sourced.place_id,
        sourced.age,
        sum(if(sourced.year = timeline.launch_year, sourced.population, 0)) as at_launch,
        min(sourced.population / nullif(sourced.source, 0)) as lowest_ratio,
        max(sourced.population / nullif(sourced.source, 0)) as highest_ratio
    from sourced
    cross join timeline
    where sourced.scenario is null
    group by all
),

ranges as (
    select
        if(sourced.is_born, 'births_jump', 'age_group_jumps') as code,
        sourced.scenario,
        place_id,
        sourced.year,
        1 as base,
        'people aged ' || {{ age_range('age') }} as measure,
        sourced.population as people,
        coalesce(own.at_launch, 0) as at_launch,
        least(coalesce(own.at_launch, 0), sourced.source * own.lowest_ratio) / {{ tolerance }} as lowest,
        greatest(own.at_launch, sourced.source * coalesce(own.highest_ratio, 1)) * {{ tolerance }} as highest
    from sourced
    left join own using (place_id, age)
    where sourced.scenario is not null
)

{{ worst_findings('ranges') }}
