-- One row per schedule, cell and income band.
select
    schedule_id,
    cell_id,
    class::tinyint as income_band,
    person_share,
    households_per_person,
    source_level,
    records
from {{ ref('int_pums_schedules') }}
where measure = 'income'
order by schedule_id, cell_id, income_band
