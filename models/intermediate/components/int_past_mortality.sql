-- One row per ensemble launch year and county: the life expectancy that its cohorts' survival to 80 and over implies,
-- carried forward to the launch. Few people move at those ages. A county keeps part of its difference from its state.
{% set lowest, highest, standard, widest_gap, county_kept = 65, 90, 78, 6, 0.6 %}
with

evidence as (
    select
        evidence.launch_year,
        unnest([evidence.county_id, evidence.state_id]) as place_id,
        evidence.sex,
        evidence.age,
        evidence.people_for_starts as starts,
        if(evidence.age >= 80, evidence.people_for_ends, 0) as ends
    from {{ ref('int_county_evidence') }} as evidence
    inner join {{ source('inputs', 'timeline') }} as timeline on evidence.age + timeline.step_years >= 80
),

trials as (
    select
        evidence.launch_year,
        evidence.place_id,
        tables.life_expectancy,
        sum(evidence.starts) as people,
        sum(evidence.starts * tables.step_survival - evidence.ends) as excess_survivors
    from evidence
    inner join {{ ref('int_life_tables') }} as tables on evidence.sex = tables.sex and evidence.age = tables.age
    group by all
),

fits as (
    select
        launch_year,
        place_id,
        max(people) as people,
        {{ life_expectancy_at_zero('excess_survivors') }} as fitted
    from trials
    group by all
),

states as (
    select
        *,
        least(greatest(fitted, {{ lowest }}), {{ highest }}) as bounded,
        {{ shrunk('bounded', 'people', standard, 100) }} as life_expectancy
    from fits
),

ages_of_evidence as (
    select
        launch_year,
        county_id,
        sum(weight * (launch_year - year)) / sum(weight) as years_before_launch
    from {{ ref('int_history_weights') }}
    where purpose in ('starts', 'ends')
    group by all
)

select
    ages.*,
    counties.state_id,
    least(greatest(own.fitted - states.life_expectancy, -{{ widest_gap }}), {{ widest_gap }}) as gap,
    states.life_expectancy + {{ county_kept }} * {{ shrunk('gap', 'own.people', 0, 1000) }}
    + trends.life_expectancy_gain * ages.years_before_launch as life_expectancy,
    states.bounded != states.fitted and states.people > 0 as is_capped
from ages_of_evidence as ages
inner join {{ ref('int_places') }} as counties on ages.county_id = counties.place_id
inner join fits as own on ages.launch_year = own.launch_year and ages.county_id = own.place_id
inner join states on ages.launch_year = states.launch_year and counties.state_id = states.place_id
cross join {{ ref('vital_trends') }} as trends
