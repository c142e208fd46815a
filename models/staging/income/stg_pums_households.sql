-- One row per surveyed household, with its income in the dollars of the survey's last year.
select
    household_id,
    state as state_geoid,
    puma,
    weight as household_weight,
    round(income * adjustment, 2) as household_income
from {{ source('income', 'pums_households') }}
