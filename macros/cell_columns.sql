{# The published columns of a table of cells, from `people` joined to int_cells as `cells`. #}
{% macro cell_columns() -%}
    people.year::integer as year,
    cells.sex,
    cells.race,
    cells.age::integer as age,
    people.household_population + people.group_quarters_population as population,
    people.household_population,
    people.group_quarters_population
{%- endmacro %}
