-- One row per ensemble launch year, county and race: its total fertility rate at the launch. That is the rate which
-- gives its children under five, scaled to the observed births where there are components. What the children differ
-- from those births by is migration.
{% set most_scale = 3 %}
with

survival as (
    {{ with_survival(ref('int_mortality_levels')) }}
),

infants as (
    select
        launch_year,
        county_id,
        avg(survival) filter (age = -5) as to_first_group,
        to_first_group * avg(survival) filter (age = 0) as to_second_group
    from survival
    group by launch_year, county_id
),

-- Each of these `births` is what a total fertility rate of 1 would give.
races as (
    select
        evidence.launch_year,
        evidence.state_id,
        evidence.county_id,
        evidence.race_id,
        sum(evidence.households_for_launch / infants.to_first_group) filter (evidence.age = 0) as children,
        sum(evidence.households_for_launch / infants.to_second_group) filter (evidence.age = 5) as older_children,
        sum(evidence.households_for_children * schedule.childbearing) as births_of_children,
        sum(evidence.households_for_older_children * schedule.childbearing) as births_of_older_children,
        sum(evidence.households_for_births * schedule.childbearing) as births_observed
    from {{ ref('int_county_evidence') }} as evidence
    inner join {{ ref('int_fertility_schedule') }} as schedule on evidence.cell_id = schedule.cell_id
    inner join infants on evidence.launch_year = infants.launch_year and evidence.county_id = infants.county_id
    group by all
),

by_children as (
    select
        *,
        coalesce(sum(children) over state / nullif(sum(births_of_children) over state, 0), 0) as of_state,
        (sum(children) over race + 5 * of_state) / (sum(births_of_children) over race + 5) as of_race,
        (children + 50 * of_race) / (births_of_children + 50) as of_county
    from races
    window state as (partition by launch_year, state_id), race as (partition by launch_year, state_id, race_id)
),

observed as (
    select
        launch_year,
        county_id,
        5 * avg(events) as births
    from {{ ref('int_observed_components') }}
    where kind = 'births'
    group by all
),

-- The children who left in a shock are no guide to later ones.
shocks as (
    select
        launch_year,
        place_id as county_id,
        disturbance
    from {{ ref('int_ensemble_periods') }}
    where year = launch_year
),

scaled as (
    select
        own.*,
        shocks.disturbance,
        coalesce((observed.births + 20) / (sum(own.of_county * own.births_observed) over county + 20), 1) as needed,
        least(greatest(needed, 1 / {{ most_scale }}), {{ most_scale }}) as scale
    from by_children as own
    left join observed on own.launch_year = observed.launch_year and own.county_id = observed.county_id
    inner join shocks on own.launch_year = shocks.launch_year and own.county_id = shocks.county_id
    window county as (partition by own.launch_year, own.county_id)
)

select
    launch_year,
    county_id,
    race_id,
    of_county * scale as fertility,
    {% for place in ['county', 'state'] %}
        sum(fertility * births_of_children) over {{ place }} / nullif(sum(births_of_children) over {{ place }}, 0)
            as {{ place }}_fertility,
    {% endfor %}
    1 / scale as child_migration_ratio,
    pow((older_children + 100) / (of_county * births_of_older_children + 100), 1 - disturbance) / scale
        as older_child_migration_ratio,
    scale != needed as is_capped
from scaled
window county as (partition by launch_year, county_id), state as (partition by launch_year, state_id)
