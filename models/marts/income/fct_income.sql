-- One row per scenario, place and year. Every median comes from the place's own summed distribution.
with

bands as (
    select
        list(lower_bound order by income_band) as bounds,
        max(lower_bound) as top_code
    from {{ ref('income_bands') }}
),

summed as (
    select
        *,
        {{ each_band('households_#', ' + ') }} as households,
        {{ each_band('persons_#', ' + ') }} as persons
    from {{ ref('int_income_distributions') }}
),

medians as materialized (
    select
        summed.scenario,
        summed.place_id,
        summed.scaled_place_id,
        summed.year,
        summed.households,
        summed.persons,
        {{ banded_median('households', 'households', 'bounds') }} as household_median,
        {{ banded_median('persons', 'persons', 'bounds') }} as person_median
    from summed
    cross join bands
),

own as not materialized (
    select
        scales.scenario,
        places.*,
        medians.year,
        medians.households * scales.scale as households,
        medians.persons * scales.scale as persons,
        case when scales.scale > 0 then medians.household_median end as household_median,
        case when scales.scale > 0 then medians.person_median end as person_median
    from medians
    inner join {{ ref('int_income_scales') }} as scales
        on
            medians.scenario = scales.stored_scenario and medians.scaled_place_id = scales.scaled_place_id
            and medians.year = scales.year
    inner join {{ ref('int_places') }} as places on medians.place_id = places.place_id
),

borrowed as (
    {{ borrowed_from_wider_place('own', ['household_median', 'person_median']) }}
)

select
    own.scenario,
    own.geoid,
    own.year::integer as year,
    own.geo_level,
    own.households,
    own.persons,
    coalesce(own.household_median, borrowed.household_median) as median_household_income,
    coalesce(own.person_median, borrowed.person_median) as median_income_of_persons,
    settings.dollar_year::integer as dollar_year,
    median_household_income >= bands.top_code as household_median_is_top_coded,
    median_income_of_persons >= bands.top_code as person_median_is_top_coded,
    borrowed.place_id is not null as is_borrowed
from own
left join borrowed on own.scenario = borrowed.scenario and own.place_id = borrowed.place_id and own.year = borrowed.year
cross join bands
cross join {{ source('income', 'pums_settings') }} as settings
order by own.place_id, own.scenario, own.year
