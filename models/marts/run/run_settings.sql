-- One row per setting of the run, defaults included.
select
    setting,
    value
from {{ source('run', 'study_settings') }}
order by setting
