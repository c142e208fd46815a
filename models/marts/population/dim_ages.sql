-- One row per five-year age group.
select
    age::integer as age,
    age_label,
    age_stage
from {{ ref('age_bands') }}
order by age
