-- One row per scenario, adjustment and step in which it is in force.
select
    scenario,
    adjustment_id,
    effects.year::integer as year,
    given.geoid,
    given.kind,
    given.year::integer as given_year,
    given.population as given_population,
    effects.value as change,
    given.is_controlled,
    given.file_name,
    given.row as file_row
from {{ ref('int_adjustment_ledger') }} as effects
inner join {{ ref('int_adjustments') }} as given using (scenario, adjustment_id)
where effects.entry = 'effect' and given.is_published
order by adjustment_id, scenario, year
