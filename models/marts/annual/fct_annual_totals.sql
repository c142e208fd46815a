-- One row per scenario, place and year from the launch to the horizon.
{% set corrections %}
    select * from {{ published_ref('int_adjusted_places') if has_part('adjustments') }} where is_between_steps
{% endset %}

{{ in_every_year(
    published_ref('fct_population_totals'), ['geoid'], corrections if has_part('adjustments'), ['geo_level']
) }}
