-- One row per surveyed person who lives in a household.
select
    household_id,
    sporder = 1 as is_householder,
    weight as person_weight,
    sex,
    least(agep // 5 * 5, 85) as age,
    rac1p,
    hisp > 1 as is_hispanic,
    poverty_ratio < 100 as is_poor
from {{ source('income', 'pums_persons') }}
