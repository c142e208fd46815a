-- One row per scenario, place and year from the launch to the horizon.
{% if has_part('adjustments') %}
    with corrections as (
        select * from {{ published_ref('int_adjusted_places') }}
        where is_between_steps
    )
{% endif %}

{{ in_every_year(
    published_ref('fct_population_totals'), ['geoid'], 'corrections' if has_part('adjustments'), ['geo_level']
) }}
