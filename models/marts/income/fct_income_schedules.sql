-- One row per area, sex, race, age and income band: the rates that it takes, and where they came from.
select
    areas.geoid,
    cells.sex,
    cells.race,
    cells.age::integer as age,
    {{ 'moves' if has_part('anchors') else 'rates' }}.income_band::integer as income_band,
    {% if has_part('anchors') %}
        {{ shifted_band('rates.persons') }} as person_share,
        {{ shifted_band('rates.households') }} as households_per_person,
    {% else %}
        rates.person_share,
        rates.households_per_person,
    {% endif %}
    schedules.schedule_level,
    schedules.schedule_geoid,
    rates.source_level,
    rates.records
from {{ published_ref('int_income_areas') }} as schedules
inner join {{ published_ref('int_areas') }} as areas on schedules.area_id = areas.area_id and areas.is_published
{% if has_part('anchors') %}
    inner join {{ published_ref('int_income_band_moves') }} as moves on schedules.area_id = moves.area_id
    inner join {{ published_ref('int_income_wide_rates') }} as rates on schedules.schedule_id = rates.schedule_id
{% else %}
    inner join {{ published_ref('int_income_cell_rates') }} as rates on schedules.schedule_id = rates.schedule_id
{% endif %}
inner join {{ published_ref('int_cells') }} as cells on rates.cell_id = cells.cell_id
