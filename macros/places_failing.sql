{# For a data test: the places and years of `mart` that are missing or fail `condition`, which sees `totals`, `mart`
   and `has_lender`. With nobody counted in `people` in the whole state, there is no rate to borrow. #}
{% macro places_failing(mart, people, condition, part_has_rows) -%}
    select totals.scenario, totals.geoid, totals.year
    from (
        select totals.*, coalesce(states.{{ people }}, 1) != 0 as has_lender
        from {{ ref('fct_population_totals') }} as totals
        semi join {{ source('income', 'income_years') }} as years on totals.year = years.year
        inner join {{ ref('int_places') }} as places on totals.geoid = places.geoid
        left join {{ mart }} as states
            on totals.scenario = states.scenario and places.state_geoid = states.geoid and totals.year = states.year
        where exists (from {{ part_has_rows }})
    ) as totals
    left join {{ mart }} as mart
        on totals.scenario = mart.scenario and totals.geoid = mart.geoid and totals.year = mart.year
    where not coalesce({{ condition }}, false)
{%- endmacro %}
