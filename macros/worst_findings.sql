{#
    The worst row of `ranges` for each code, scenario and place, among those where `people` over `base` is further
    outside `lowest` to `highest` than chance would put it. `ranges` also has year, measure and at_launch.
#}
{% macro worst_findings(ranges) -%}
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
    where people_past_limit > greatest(100, 3 * sqrt(plausible_limit * base))
    window finding as (partition by code, scenario, place_id)
    qualify row_number() over (finding order by people_past_limit desc, year, measure) = 1
{%- endmacro %}
