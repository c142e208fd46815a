-- No year or scenario changes a place's group quarters.
select geoid
from {{ ref('fct_population_totals') }}
group by geoid
having not {{ is_close('min(group_quarters_population)', 'max(group_quarters_population)') }}
