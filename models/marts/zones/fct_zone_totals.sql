-- One row per scenario, zone and step.
with

households as (
    {% if has_part('income') %}
        select * from {{ ref('fct_income') }}
    {% else %}
        select
            null::varchar as scenario,
            null::varchar as geoid,
            null::integer as year,
            null::double as households
    {% endif %}
),

incomes as (
    select
        households.scenario,
        zones.zone_set,
        zones.zone,
        households.year,
        sum(zones.share * households.households) as households
    from households
    inner join {{ ref('dim_zone_areas') }} as zones on households.geoid = zones.geoid
    group by all
)

select
    scenario,
    zone_set,
    zone,
    year::integer as year,
    margins.population,
    greatest(margins.population - margins.below, 0) as lower_80,
    margins.population + margins.above as upper_80,
    incomes.households
from {{ ref('int_zone_margins') }} as margins
left join incomes using (scenario, zone_set, zone, year)
order by zone_set, zone, scenario, year
