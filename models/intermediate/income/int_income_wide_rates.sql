-- One row per schedule and cell, with a column of households and of persons for each band.
-- A published view reads it, and DuckDB 1.4 cannot open a stored `if()`.
select
    schedule_id,
    cell_id,
    any_value(source_level) as source_level,
    any_value(records) as records,
    {{ each_band('sum(case when income_band = # then households_per_person else 0 end) as households_#') }},
    {{ each_band('sum(case when income_band = # then person_share else 0 end) as persons_#') }}
from {{ published_ref('int_income_cell_rates') }}
group by schedule_id, cell_id
