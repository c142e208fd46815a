-- Each term of each tract and block group has one finite effect: the shipped curves cover the model, with no gap.
select
    launch_year,
    place_id,
    term
from {{ ref('int_growth_terms') }} as terms
left join {{ ref('int_growth_effects') }} as effects using (launch_year, place_id, term)
group by all
having count(*) != 1 or not coalesce(bool_and(isfinite(effects.effect + terms.value)), false)
