{# The backtest runs and years of the current batch that were observed by age. #}
{% macro batch_observed_by_age() -%}
    select * from {{ ref('int_backtest_batches') }}
    where batch = getvariable('batch') and has_cells
{%- endmacro %}

{# Keeps the rows of `places` whose every area was observed by age. It reads `batch`, the query above. #}
{% macro keep_places_observed_by_age() -%}
    semi join (
        select batch.run_id, whole.year, whole.place_id
        from {{ ref('int_backtest_observed') }} as whole
        inner join batch on whole.launch_year = batch.launch_year and whole.year = batch.year
        where whole.has_cells
    ) as whole on places.run_id = whole.run_id and places.year = whole.year and places.place_id = whole.place_id
{%- endmacro %}
