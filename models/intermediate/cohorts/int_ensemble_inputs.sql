-- One row per ensemble launch year, place and cell, with its people and ratio; and one per step, with its total.
-- A Python model cannot have a conditional ref, so it reads this view, which is empty when the ensemble is off.
{% if has_part('ensemble') %}
    select * from {{ ref('int_ensemble_rates') }}
    union all by name
    select
        *,
        {{ ensemble_constant('damping') }} as damping
    from {{ ref('int_ensemble_totals') }}
{% else %}
    select null::smallint as launch_year
    where false
{% endif %}
