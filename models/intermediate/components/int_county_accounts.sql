-- One row per scenario, county and five published years that end in `year`, when the ensemble is published.
-- Births and deaths are the rates times the scenario's own people. Net migration is the rest of the change.
with

-- A controlled scenario has the baseline's rates.
scenarios as (
    select distinct
        factors.scenario,
        runs.launch_year,
        coalesce(variants.scenario, 'uncontrolled') as rates_of
    from {{ ref('int_scenario_factors') }} as factors
    inner join {{ source('inputs', 'runs') }} as runs on runs.run_id = 0 and runs.method = 'ensemble'
    left join {{ source('inputs', 'variants') }} as variants on factors.scenario = variants.scenario
),

survival as not materialized (
    select * rename (scenario as rates_of) from {{ ref('int_scenario_survival') }}
),

races as (
    select
        scenarios.*,
        people.county_id,
        people.year,
        cells.race_id,
        sum(people.household_population + people.group_quarters_population) as population,
        sum((people.household_population + people.group_quarters_population) * (1 - survival.survival)) as deaths_ahead,
        sum((people.household_population + people.group_quarters_population) * schedule.childbearing) as all_women,
        sum(people.household_population * schedule.childbearing) as household_women
    from {{ ref('int_county_scenario_cells') }} as people
    inner join scenarios on people.scenario = scenarios.scenario
    inner join {{ ref('int_cells') }} as cells on people.cell_id = cells.cell_id
    inner join {{ ref('int_fertility_schedule') }} as schedule on people.cell_id = schedule.cell_id
    left join survival
        on
            scenarios.launch_year = survival.launch_year and scenarios.rates_of = survival.rates_of
            and people.county_id = survival.county_id and people.year + 5 = survival.year
            and cells.sex = survival.sex and cells.age = survival.age
    group by all
),

periods as (
    select
        later.scenario,
        later.launch_year,
        later.rates_of,
        later.county_id,
        later.year,
        sum(earlier.population) as start_population,
        sum(later.population) as end_population,
        sum(earlier.deaths_ahead) as deaths_of_the_living,
        sum(rates.total_fertility_rate * (earlier.household_women + later.household_women) / 2) as births,
        sum(earlier.all_women + later.all_women) / 2 as women,
        avg(rates.total_fertility_rate) as mean_fertility
    from races as later
    inner join races as earlier
        on
            later.scenario = earlier.scenario and later.county_id = earlier.county_id
            and later.race_id = earlier.race_id and later.year - 5 = earlier.year
    inner join {{ ref('int_scenario_fertility') }} as rates
        on
            later.launch_year = rates.launch_year and later.rates_of = rates.scenario
            and later.county_id = rates.county_id and later.race_id = rates.race_id and later.year = rates.year
    group by all
),

newborns as (
    select
        survival.launch_year,
        survival.rates_of,
        survival.county_id,
        survival.year,
        survival.life_expectancy,
        weighted_avg(1 - survival.survival, if(survival.sex = 'male', timeline.sex_ratio_at_birth, 1)) as share_dying
    from survival
    cross join {{ source('inputs', 'timeline') }} as timeline
    where survival.age = -5
    group by all
)

select
    periods.*,
    newborns.life_expectancy,
    periods.deaths_of_the_living + periods.births * newborns.share_dying as deaths,
    periods.end_population - periods.start_population - periods.births + deaths as net_migration
from periods
inner join newborns using (launch_year, rates_of, county_id, year)
