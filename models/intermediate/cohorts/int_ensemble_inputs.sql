-- One row per row of the ensemble's rates, area totals and county cells, told apart by `kind`.
-- A Python model cannot have a conditional ref, so it reads this view, which is empty when the ensemble is off.
{% if has_part('ensemble') %}
    select
        *,
        'rates' as kind
    from {{ ref('int_ensemble_rates') }}
    union all by name
    select
        *,
        'county_rates' as kind
    from {{ ref('int_county_rates') }}
    union all by name
    select
        *,
        'totals' as kind,
        {{ ensemble_constant('damping') }} as damping
    from {{ ref('int_ensemble_totals') }}
    union all by name
    select
        launch_year,
        county_id as place_id,
        cell_id,
        year - launch_year as years_ahead,
        household_population,
        'counties' as kind
    from {{ ref('int_county_projections') }}
{% else %}
    select null::smallint as launch_year
    where false
{% endif %}
