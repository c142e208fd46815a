-- One row per row of int_growth_terms: what the term adds to the log of the place's share of its parent in a decade.
with

terms as (
    {{ on_curves(ref('int_growth_terms'), ref('area_growth_curves'), ['height']) }}
)

select
    * exclude (height),
    height * multiplier - coalesce({{ mean_over('height * multiplier', 'households', 'siblings') }}, 0) as effect
from terms
window siblings as (partition by launch_year, parent_id, term)
