{# The columns `children` and `women` of a child-woman ratio, summed from `people` joined to int_cells as `cells`.
   Children aged 0-4 belong to women aged 15-49; those aged 5-9 to the same women, by then 20-54. #}
{% macro children_and_women(people, child_age) -%}
    sum(if(cells.age = {{ child_age }}, {{ people }}.household_population, 0)) as children,
    sum(
        if(cells.sex = 'female' and cells.age - {{ child_age }} between 15 and 45, {{ people }}.household_population, 0)
    ) as women
{%- endmacro %}
