-- One row per check and place among the gravest findings of that check, and one per check that counts the rest.
{% set most_of_a_check = 20 %}
with

findings as (
    select
        *,
        row_number() over (partition by code order by rank) <= {{ most_of_a_check }} as is_listed
    from {{ ref('fct_plausibility_findings') }}
    where rank is not null
)

select
    code,
    geoid as subject,
    message,
    rank
from findings
where is_listed
union all
select
    code,
    'other places' as subject,
    format('Places that fail this check less gravely: {:,}. fct_plausibility_findings has them all.', count(*))
        as message,
    min(rank) as rank
from findings
where not is_listed
group by code
