{# The backtest runs and years of the current batch that meet `detail`, a condition on has_ages and has_races. #}
{% macro batch_observed(detail) -%}
    select * from {{ ref('int_backtest_batches') }}
    where batch = getvariable('batch') and {{ detail }}
{%- endmacro %}

{# Keeps the rows of `places` whose every area was observed in detail. It reads `batch`, the query above. #}
{% macro keep_places_observed_in_detail() -%}
    semi join (
        select batch.run_id, whole.year, whole.place_id
        from {{ ref('int_backtest_observed') }} as whole
        inner join batch on whole.launch_year = batch.launch_year and whole.year = batch.year
        where whole.has_detail
    ) as whole on places.run_id = whole.run_id and places.year = whole.year and places.place_id = whole.place_id
{%- endmacro %}

{# The projected and the observed people of `batch` as rows of one list, by area and `dimensions`. Summing both kinds
   of entry costs less than joining them. #}
{% macro projected_and_observed(dimensions) -%}
    select
        batch.run_id, batch.year, projected.area_id, {% for name in dimensions %}cells.{{ name }}, {% endfor %}
        projected.household_population + projected.group_quarters_population as projected,
        0 as observed
    from {{ ref('int_projected_cells') }} as projected
    inner join batch on projected.run_id = batch.run_id and projected.year = batch.year
    inner join {{ ref('int_cells') }} as cells on projected.cell_id = cells.cell_id
    union all
    select
        batch.run_id, batch.year, counts.area_id, {% for name in dimensions %}counts.{{ name }}, {% endfor %}
        0 as projected,
        counts.population as observed
    from {{ ref('int_backtest_counts') }} as counts
    inner join batch on counts.year = batch.year
{%- endmacro %}
