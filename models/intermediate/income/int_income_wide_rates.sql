-- One row per schedule and cell, with a column of households and of persons for each band.
select
    schedule_id,
    cell_id,
    any_value(source_level) as source_level,
    any_value(records) as records,
    {{ each_band('sum(if(income_band = #, households_per_person, 0)) as households_#') }},
    {{ each_band('sum(if(income_band = #, person_share, 0)) as persons_#') }}
from {{ published_ref('int_income_cell_rates') }}
group by schedule_id, cell_id
