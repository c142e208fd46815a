-- One row per hazard, scenario, year, origin county and income band.
{{ config(enabled=has_part('migration') and has_part('income')) }}
with

-- As lists by cell, like the ledger's, so that an area's leavers are never multiplied into rows of cells and bands.
rates as (
    select
        schedule_id,
        {{ each_band('list(households_# order by cell_id) as households_#') }},
        {{ each_band('list(persons_# order by cell_id) as persons_#') }}
    from {{ ref('int_income_wide_rates') }}
    group by schedule_id
),

leavers as (
    select
        ledger.hazard,
        ledger.scenario,
        ledger.year,
        ledger.county_geoid,
        ledger.area_id,
        {{ each_band('list_dot_product(ledger.leaver_cells, rates.households_#) as households_#') }},
        {{ each_band('list_dot_product(ledger.leaver_cells, rates.persons_#) as persons_#') }}
    from {{ ref('int_migration_ledger') }} as ledger
    -- The outer join and coalesce stop DuckDB from first copying the lists for each area.
    left join {{ ref('int_income_areas') }} as schedules on ledger.area_id = schedules.area_id
    inner join rates on coalesce(schedules.schedule_id, -1) = rates.schedule_id
    where ledger.leaver_cells is not null and ledger.is_published
),

banded as (
    select
        leavers.hazard,
        leavers.scenario,
        leavers.year,
        leavers.county_geoid,
        {% if has_part('anchors') %}
            moves.income_band,
            {{ shifted_band('leavers.persons') }} as persons,
            {{ shifted_band('leavers.households') }} as households
        {% else %}
            unnest([{{ each_band('#') }}]) as income_band,
            unnest([{{ each_band('leavers.persons_#') }}]) as persons,
            unnest([{{ each_band('leavers.households_#') }}]) as households
        {% endif %}
    from leavers
    {% if has_part('anchors') %}
        inner join {{ ref('int_income_band_moves') }} as moves on leavers.area_id = moves.area_id
    {% endif %}
)

select
    banded.hazard,
    banded.scenario,
    banded.year::integer as year,
    banded.county_geoid as origin_county_geoid,
    bands.income_band,
    bands.income_band_label,
    sum(banded.persons) as persons,
    sum(banded.households) as households
from banded
inner join {{ ref('dim_income_bands') }} as bands on banded.income_band = bands.income_band
group by all
order by all
