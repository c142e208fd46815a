-- One row per PUMA, cell, income band and poverty status: its survey records, and whom they stand for.
select
    homes.state_geoid,
    homes.puma,
    cells.cell_id,
    bands.income_band,
    case persons.is_poor when true then 'poor' when false then 'not_poor' else 'undetermined' end as poverty_status,
    count(*) as records,
    sum(persons.person_weight) as persons,
    sum(homes.household_weight * persons.is_householder::integer) as households
from {{ ref('stg_pums_persons') }} as persons
inner join {{ ref('stg_pums_households') }} as homes on persons.household_id = homes.household_id
inner join {{ source('income', 'pums_races') }} as races
    on persons.rac1p = races.rac1p and persons.is_hispanic = races.is_hispanic
inner join {{ ref('int_cells') }} as cells
    on races.race = cells.race and persons.sex = cells.sex and persons.age = cells.age
inner join {{ ref('income_bands') }} as bands
    on
        greatest(homes.household_income, 0) >= bands.lower_bound
        and homes.household_income < coalesce(bands.upper_bound, 'infinity'::double)
where persons.person_weight > 0
group by all
