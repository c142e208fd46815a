-- One row per household income band.
select
    bands.income_band::integer as income_band,
    bands.income_band_label,
    bands.lower_bound,
    bands.upper_bound,
    settings.dollar_year::integer as dollar_year
from {{ ref('income_bands') }} as bands
cross join {{ source('income', 'pums_settings') }} as settings
order by bands.income_band
