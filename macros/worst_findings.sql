{#
    The worst row of `ranges` for each code, scenario and place, among those where `people` over `base` is further
    outside `lowest` to `highest` than chance would put it. `ranges` also has year, measure and at_launch.
    A check that has its own least size sets `allows_for_chance` to false.
#}
{% macro worst_findings(ranges, allows_for_chance=true) -%}
    select
        code,
        scenario,
        place_id,
        measure,
        min(year) over finding as first_year,
        year,
        at_launch,
        people / greatest(base, 1) as projected,
        plausible_limit,
        people_past_limit
    from (
        select
            *,
            if(people > highest * base, highest, lowest) as plausible_limit,
            greatest(people - highest * base, lowest * base - people) as people_past_limit
        from {{ ranges }}
    ) as measured
    where people_past_limit > {{ 'greatest(100, 3 * sqrt(plausible_limit * base))' if allows_for_chance else 0 }}
    window finding as (partition by code, scenario, place_id)
    qualify row_number() over (finding order by people_past_limit desc, year, measure) = 1
{%- endmacro %}
