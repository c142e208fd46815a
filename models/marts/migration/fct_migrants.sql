-- One row per hazard, scenario, year, origin area that anyone leaves, sex, race and age.
with

leavers as (
    select
        hazard,
        scenario,
        year,
        geoid,
        area_id,
        generate_subscripts(leaver_cells, 1) - 1 as cell_id,
        unnest(leaver_cells) as persons
    from {{ published_ref('int_migration_ledger') }}
    where leaver_cells is not null
),

rates as (
    {% if has_part('poverty') %}
        select
            schedules.area_id,
            cell_rates.cell_id,
            cell_rates.universe_share,
            cell_rates.poor_share
        from {{ published_ref('int_poverty_areas') }} as schedules
        inner join {{ published_ref('int_poverty_cell_rates') }} as cell_rates
            on schedules.schedule_id = cell_rates.schedule_id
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
    leavers.geoid as origin_geoid,
    cells.sex,
    cells.race,
    cells.age::integer as age,
    leavers.persons,
    leavers.persons * rates.universe_share as poverty_universe,
    leavers.persons * rates.poor_share as population_in_poverty,
    left(leavers.geoid, 5) as origin_county_geoid
from leavers
inner join {{ published_ref('int_cells') }} as cells on leavers.cell_id = cells.cell_id
left join rates on leavers.area_id = rates.area_id and leavers.cell_id = rates.cell_id
