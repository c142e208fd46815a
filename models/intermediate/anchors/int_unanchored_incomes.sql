-- One row per area and income band: its households at the launch, by its schedule alone. Empty without PUMS.
{% if has_part('income') %}
    select
        people.area_id,
        bands.lower_bound,
        sum(people.household_population * rates.households_per_person) as households
    from {{ ref('int_launch_households') }} as people
    inner join {{ ref('int_income_areas') }} as schedules on people.area_id = schedules.area_id
    inner join {{ ref('int_income_cell_rates') }} as rates
        on schedules.schedule_id = rates.schedule_id and people.cell_id = rates.cell_id
    inner join {{ ref('income_bands') }} as bands on rates.income_band = bands.income_band
    group by all
{% else %}
    select
        0 as area_id,
        0 as lower_bound,
        0.0 as households
    where false
{% endif %}
