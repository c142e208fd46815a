-- No group is negative or missing its total, and none outnumbers it.
select *
from {{ ref('fct_group_projections') }}
qualify not coalesce(
    population between 0 and max(population) filter (population_group = 'total') over (partition by area_type, area_id),
    false
)
