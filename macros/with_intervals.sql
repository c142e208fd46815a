{#
    The rows of `totals` with lower_80, upper_80 and is_interval_extrapolated. See docs/method/intervals.md.
    `totals` has method, launch_year, place_id, year and population. Under a control, `given_growth` is the growth
    that it fixes, and `variance_kept` the part of the error's variance that it leaves.
    Ten people are added to each count, so that an empty place has a logarithm.
#}
{% macro with_intervals(totals, given_growth='1', variance_kept='1') -%}
    select
        * exclude (is_modelled, width, drift),
        greatest(population - (population + 10) * (1 - exp(-greatest(width + drift, width / 4))), 0) as lower_80,
        population + (population + 10) * (exp(greatest(width - drift, width / 4)) - 1) as upper_80
    from (
        select
            totals.*,
            totals.method = 'ensemble' and spreads.ensemble_spread is not null as is_modelled,
            least(
                scales.scale * if(is_modelled, spreads.ensemble_spread, spreads.spread)
                * pow((totals.year - totals.launch_year) / 10, 0.75), ln(10)
            ) * sqrt({{ variance_kept }}) as width,
            if(is_modelled, width * spreads.ensemble_lean, 0) + (width > 0)::integer * scales.drift
            * ln((totals.population + 10) / (spreads.launch_population * {{ given_growth }} + 10)) as drift,
            totals.year - totals.launch_year > scales.tested_years as is_interval_extrapolated
        from {{ totals }} as totals
        left join {{ ref('int_interval_spreads') }} as spreads
            on totals.launch_year = spreads.launch_year and totals.place_id = spreads.place_id
        left join {{ ref('interval_scales') }} as scales
            on
                totals.method = scales.method and spreads.area_level = scales.area_level
                and spreads.interval_level = scales.geo_level
    )
{%- endmacro %}
