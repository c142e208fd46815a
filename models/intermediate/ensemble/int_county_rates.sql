-- One row per ensemble launch year, county and cell: its ratio, shrunk to its state's.
-- For a cell born within a step, the ratio is children per woman. A study of counties needs none.
-- The first county's id is written into the query, because the scans can skip the areas only for a constant.
{% set query = 'select coalesce(min(county_id), 0) from ' ~ ref('int_areas') %}
{% set first_county_id = run_query(query)[0][0] if execute is true else 0 %}
with

own as (
    {{ ensemble_cells('place_id >= %s and %s > 0' % (first_county_id, first_county_id)) }}
),

-- A state has no parent. One added survivor keeps the ratio of a nearly empty cohort finite.
states as (
    select
        own.launch_year,
        own.place_id,
        own.cell_id,
        (own.ends + (own.age >= timeline.step_years)::integer) / (own.starts + 1) as ratio
    from own
    cross join {{ source('inputs', 'timeline') }} as timeline
    where own.geo_level = 'state'
)

select
    own.launch_year,
    own.place_id,
    own.cell_id,
    {{ shrunk_ratio() }} as ratio
from own
inner join states as parents
    on own.launch_year = parents.launch_year and own.parent_id = parents.place_id and own.cell_id = parents.cell_id
order by own.launch_year, own.place_id
