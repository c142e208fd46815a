{#
    An aggregate: the margin of a sum of places within one parent, whose places have `correlation` on the whole.
    Those of a zone are neighbours and so are more alike, the more so the larger the share of the parent `left_out`.
    Under a fixed total the correlation is negative, and the floor keeps a few large places from cancelling altogether.
    Rounding is all that is left where the variance is a billionth of the parts'.
#}
{% macro joined_margin(margin, correlation, left_out) -%}
    {%- set squares = 'sum(pow(' ~ margin ~ ', 2))' -%}
    {%- set variance -%}
        {{ squares }} + (pow(sum({{ margin }}), 2) - {{ squares }})
        * ({{ correlation }} + any_value(constants.correlation_of_neighbours) * {{ left_out }} * greatest(1 - {{ correlation }}, 0))
    {%- endset -%}
    {%- set floored = 'greatest(%s, %s * %s / 2)' % (variance, squares, left_out) -%}
    sqrt(if({{ floored }} > 1e-9 * {{ squares }}, {{ floored }}, 0))
{%- endmacro %}

{# An aggregate: the correlation at which the margins of `parts` add up to the margin `whole`. #}
{% macro implied_correlation(whole, parts) -%}
    coalesce(
        (pow({{ whole }}, 2) - sum(pow({{ parts }}, 2))) / nullif(pow(sum({{ parts }}), 2) - sum(pow({{ parts }}, 2)), 0), 0
    )
{%- endmacro %}
