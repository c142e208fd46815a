-- One row per scenario, zone and step.
{% if has_part('income') %}
    with incomes as (
        select
            income.scenario,
            zones.zone_set,
            zones.zone,
            income.year,
            sum(zones.share * income.households) as households
        from {{ ref('fct_income') }} as income
        inner join {{ ref('dim_zone_areas') }} as zones on income.geoid = zones.geoid
        group by all
    )
{% endif %}

select
    scenario,
    zone_set,
    zone,
    year,
    margins.population,
    greatest(margins.population - margins.below, 0) as lower_80,
    margins.population + margins.above as upper_80,
    {{ 'incomes.households' if has_part('income') else 'null::double' }} as households
from {{ ref('int_zone_margins') }} as margins
{% if has_part('income') %}
    left join incomes using (scenario, zone_set, zone, year)
{% endif %}
order by zone_set, zone, scenario, year
