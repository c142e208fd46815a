-- One row per ensemble launch year and tract or block group: how far its 80% interval reaches in a decade, in logs.
{{ config(materialized='ephemeral') }}

with

terms as (
    {{ on_curves(ref('int_error_terms'), ref('area_error_curves'), ['below', 'above']) }}
)

select
    launch_year,
    place_id,
    exp(sum(below)) as below,
    exp(sum(above)) as above
from terms
group by all
