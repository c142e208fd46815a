-- One row per hazard, scenario, year, origin area that anyone leaves, sex, race and age.
with

rates as (
    {% if has_part('poverty') %}
        select * from {{ published_ref('int_poverty_area_rates') }}
    {% else %}
        select
            null::integer as area_id,
            null::smallint as cell_id,
            null::double as universe_share,
            null::double as poor_share
    {% endif %}
)

select
    leavers.hazard,
    leavers.scenario,
    leavers.year::integer as year,
    leavers.origin_geoid,
    cells.sex,
    cells.race,
    cells.age::integer as age,
    leavers.persons,
    leavers.persons * rates.universe_share as poverty_universe,
    leavers.persons * rates.poor_share as population_in_poverty,
    leavers.origin_county_geoid
from {{ ref('int_leaver_cells') }} as leavers
inner join {{ published_ref('int_cells') }} as cells on leavers.cell_id = cells.cell_id
left join rates on leavers.area_id = rates.area_id and leavers.cell_id = rates.cell_id
