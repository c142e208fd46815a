-- One row per area and cell: the shares of its household people who are in the poverty universe, and poor.
-- An anchor's factor multiplies the odds of being poor.
{% set factor = 'shifts.factor' if has_part('anchors') else 1 %}
select
    schedules.area_id,
    rates.cell_id,
    rates.source_level,
    rates.universe_share,
    coalesce(
        rates.poor_share * {{ factor }}
        * (rates.universe_share / nullif(rates.universe_share + rates.poor_share * ({{ factor }} - 1), 0)), 0
    ) as poor_share
from {{ published_ref('int_poverty_areas') }} as schedules
inner join {{ published_ref('int_poverty_cell_rates') }} as rates on schedules.schedule_id = rates.schedule_id
{% if has_part('anchors') %}
    inner join {{ published_ref('int_anchor_shifts') }} as shifts
        on schedules.area_id = shifts.area_id and shifts.measure = 'poverty_rate'
{% endif %}
