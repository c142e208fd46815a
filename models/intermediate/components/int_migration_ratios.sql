-- One row per ensemble launch year, county and cell: its people at the launch, and what migration has multiplied its
-- cohort by in a step. That is what the cohort's change leaves over after deaths, or for children after births.
with

past_levels as (
    select
        levels.launch_year,
        levels.county_id,
        levels.life_expectancy - trends.life_expectancy_gain * levels.years_before_launch as life_expectancy
    from {{ ref('int_mortality_levels') }} as levels
    cross join {{ ref('vital_trends') }} as trends
),

past_survival as (
    {{ with_survival('past_levels', 'step_survival') }}
),

survivors as (
    select
        evidence.launch_year,
        evidence.county_id,
        aging.older_cell_id as cell_id,
        sum(evidence.households_for_starts * past_survival.survival) as survivors
    from {{ ref('int_county_evidence') }} as evidence
    inner join past_survival using (launch_year, county_id, sex, age)
    inner join {{ ref('int_cell_aging') }} as aging on evidence.cell_id = aging.cell_id
    group by all
),

-- One added person keeps the state's ratio of a nearly empty cohort finite.
cohorts as (
    select
        evidence.*,
        survivors.survivors,
        (sum(evidence.households_for_ends) over state + 1) / (sum(survivors.survivors) over state + 1) as of_state,
        (evidence.households_for_ends + {{ ensemble_constant('prior_people') }} * of_state)
        / (survivors.survivors + {{ ensemble_constant('prior_people') }}) as of_county
    from {{ ref('int_county_evidence') }} as evidence
    left join survivors using (launch_year, county_id, cell_id)
    window state as (partition by evidence.launch_year, evidence.state_id, evidence.cell_id)
)

select
    cohorts.launch_year,
    cohorts.county_id,
    cohorts.state_id,
    cohorts.cell_id,
    cohorts.households_for_launch as household_population,
    cohorts.group_quarters_population,
    coalesce(
        cohorts.of_county, if(cohorts.age = 0, births.child_migration_ratio, births.older_child_migration_ratio)
    ) as county_ratio,
    coalesce(cohorts.of_state, county_ratio) as state_ratio
from cohorts
inner join {{ ref('int_fertility_levels') }} as births using (launch_year, county_id, race_id)
