{# A sort or join of every area's cells outgrows memory in a national study, so such a model is a batched_table over
   int_areas or int_places, and keeps to the places of the current batch. Outside one, the batch is the first. #}
{% macro places_in_a_batch() %}{{ var('places_in_a_batch', 20000) | int }}{% endmacro %}

{% macro in_place_batch(place_id) -%}
    {{ place_id }} between (coalesce(getvariable('batch'), 1) - 1) * {{ places_in_a_batch() }}
        and coalesce(getvariable('batch'), 1) * {{ places_in_a_batch() }} - 1
{%- endmacro %}
