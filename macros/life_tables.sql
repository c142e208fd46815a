{# The rows of `relation`, once for each sex and age, with the survival of the life table of its life_expectancy. #}
{% macro with_survival(relation, survival='survival') -%}
    select
        places.* exclude (level, weight),
        tables.sex,
        tables.age,
        tables.{{ survival }} + places.weight * (tables.next_{{ survival }} - tables.{{ survival }}) as survival
    from (
        select
            places.*,
            levels.level,
            (places.life_expectancy - levels.life_expectancy) / levels.gap as weight
        from {{ relation }} as places
        asof inner join (select distinct level, life_expectancy, gap from {{ ref('int_life_tables') }}) as levels
            on places.life_expectancy >= levels.life_expectancy
    ) as places
    inner join {{ ref('int_life_tables') }} as tables on places.level = tables.level
{%- endmacro %}

{# An aggregate over one row per life table: the life expectancy at which `excess`, which rises with it, is zero. #}
{% macro life_expectancy_at_zero(excess) -%}
    coalesce({{ interpolate(
        0, 'max(' ~ excess ~ ') filter (' ~ excess ~ ' < 0)', 'max(life_expectancy) filter (' ~ excess ~ ' < 0)',
        'min(' ~ excess ~ ') filter (' ~ excess ~ ' >= 0)', 'min(life_expectancy) filter (' ~ excess ~ ' >= 0)'
    ) }}, min(life_expectancy))
{%- endmacro %}
