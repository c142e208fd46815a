-- One row per scenario, published place and year. Cells are summed once, before the scenarios multiply them.
{% set columns = ['poverty_universe', 'population_in_poverty'] %}
with

{% for name, relation, keys in [
    ('area_groups', ref('int_baseline_cells'), 'county_id'), ('additions', ref('int_scenario_additions'), 'scenario')
] %}
    {{ name }} as (
        select
            people.{{ keys }},
            people.area_id,
            people.year,
            people.group_id,
            sum(people.household_population * rates.universe_share) as poverty_universe,
            sum(people.household_population * rates.poor_share) as population_in_poverty
        from {{ relation }} as people
        semi join {{ source('income', 'income_years') }} as years on people.year = years.year
        inner join {{ ref('int_poverty_area_rates') }} as rates
            on people.area_id = rates.area_id and people.cell_id = rates.cell_id
        group by all
    ),
{% endfor %}

areas as (
    {{ raked('area_groups', ['area_id', 'year', 'group_id'], columns, additions='additions') }}
)

{{ rolled_up('areas', ['scenario', 'year'], columns, published=true) }}
