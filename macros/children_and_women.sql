{# The columns `children` and `women` of a child-woman ratio, summed from `people` joined to int_cells as `cells`.
   Children aged 0-4 belong to women aged 15-49; those aged 5-9 to the same women, by then 20-54. #}
{% macro children_and_women(people, child_age) -%}
    sum(if(cells.age = {{ child_age }}, {{ people }}.household_population, 0)) as children,
    sum(
        if(cells.sex = 'female' and cells.age - {{ child_age }} between 15 and 45, {{ people }}.household_population, 0)
    ) as women
{%- endmacro %}

{# A place's own child-woman ratio, drawn toward `usual` by the share of their difference that chance explains: with
   the difference at z standard errors, the own ratio has the weight 1 - (2 / z)^2, or none if z is under 2.
   Twenty added children keep a handful of women from counting. #}
{% macro own_ratio_beyond_chance(children, women, usual) -%}
    {{ usual }} + coalesce(
        ({{ children }} / nullif({{ women }}, 0) - {{ usual }}) * greatest(
            1 - 4 * (greatest({{ children }}, {{ women }} * {{ usual }}) + 20)
            / nullif(pow({{ children }} - {{ women }} * {{ usual }}, 2), 0), 0
        ), 0
    )
{%- endmacro %}
