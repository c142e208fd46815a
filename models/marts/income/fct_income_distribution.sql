-- One row per scenario, place, year and income band.
with

banded as (
    select
        scales.scenario,
        places.geoid,
        places.geo_level,
        scales.year,
        scales.scale,
        unnest([{{ each_band('#') }}]) as income_band,
        unnest([{{ each_band('distributions.households_#') }}]) as households,
        unnest([{{ each_band('distributions.persons_#') }}]) as persons
    from {{ published_ref('int_income_distributions') }} as distributions
    inner join {{ published_ref('int_income_scales') }} as scales
        on
            distributions.scenario = scales.stored_scenario and distributions.scaled_place_id = scales.scaled_place_id
            and distributions.year = scales.year
    inner join {{ published_ref('int_places') }} as places on distributions.place_id = places.place_id
)

select
    banded.scenario,
    banded.geoid,
    banded.year::integer as year,
    banded.income_band,
    banded.geo_level,
    bands.income_band_label,
    banded.households * banded.scale as households,
    banded.persons * banded.scale as persons,
    bands.dollar_year
from banded
inner join {{ published_ref('dim_income_bands') }} as bands on banded.income_band = bands.income_band
