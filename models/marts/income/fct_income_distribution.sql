-- One row per scenario, place, year and income band.
with

banded as (
    select
        scenario,
        place_id,
        scaled_place_id,
        year,
        unnest([{{ each_band('#') }}]) as income_band,
        unnest([{{ each_band('households_#') }}]) as households,
        unnest([{{ each_band('persons_#') }}]) as persons
    from {{ published_ref('int_income_distributions') }}
)

select
    scales.scenario,
    places.geoid,
    banded.year::integer as year,
    banded.income_band,
    places.geo_level,
    bands.income_band_label,
    banded.households * scales.scale as households,
    banded.persons * scales.scale as persons,
    bands.dollar_year
from banded
inner join {{ published_ref('int_income_scales') }} as scales
    on
        banded.scenario = scales.stored_scenario and banded.scaled_place_id = scales.scaled_place_id
        and banded.year = scales.year
inner join {{ published_ref('int_places') }} as places on banded.place_id = places.place_id
inner join {{ published_ref('dim_income_bands') }} as bands on banded.income_band = bands.income_band
