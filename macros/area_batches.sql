{# A sort or join of every area's cells outgrows memory in a national study, so such a model is a batched_table over
   int_areas, and keeps to the areas of the current batch. Outside one, the batch is the first. #}
{% macro areas_in_a_batch() %}20000{% endmacro %}

{% macro in_area_batch(area_id) -%}
    {{ area_id }} between (coalesce(getvariable('batch'), 1) - 1) * {{ areas_in_a_batch() }}
        and coalesce(getvariable('batch'), 1) * {{ areas_in_a_batch() }} - 1
{%- endmacro %}
