-- One row per scenario, zone and year from the launch to the horizon.
{% set corrections %}
    select adjusted.scenario, zones.zone_set, zones.zone, adjusted.year, sum(zones.share * adjusted.change) as change
    from {{ published_ref('int_adjusted_places') if has_part('adjustments') }} as adjusted
    inner join {{ published_ref('dim_zone_areas') }} as zones on adjusted.geoid = zones.geoid
    where adjusted.is_between_steps
    group by all
{% endset %}

{{ in_every_year(published_ref('fct_zone_totals'), ['zone_set', 'zone'], corrections if has_part('adjustments')) }}
