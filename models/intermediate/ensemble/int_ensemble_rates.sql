-- One row per ensemble launch year, area, county or state, and cell: its people and its ratio, shrunk to its parent's.
-- For a cell born within a step, the ratio is children per woman. A study of counties needs none.
with

places as (
    select * from {{ ref('int_ensemble_places') }}
    where
        (is_area or geo_level != 'tract')
        and (select bool_or(areas.geo_level != 'county') from {{ ref('int_areas') }} as areas)
),

launch as (
    select * from {{ ref('int_place_households') }}
    where year = launch_year
),

own as (
    select
        places.launch_year,
        places.place_id,
        places.geo_level,
        case when places.geo_level = 'county' then places.parent_id else places.county_id end as parent_id,
        cells.cell_id,
        cells.age >= timeline.step_years as is_cohort,
        coalesce(launch.household_population, 0) as household_population,
        coalesce(evidence.starts, 0) as starts,
        coalesce(evidence.ends, 0) as ends
    from places
    inner join {{ ref('int_cells') }} as cells on cells.age is not null
    cross join {{ source('inputs', 'timeline') }} as timeline
    left join launch
        on
            places.launch_year = launch.launch_year and places.place_id = launch.place_id
            and cells.cell_id = launch.cell_id
    left join {{ ref('int_ensemble_evidence') }} as evidence
        on
            places.launch_year = evidence.launch_year and places.place_id = evidence.place_id
            and cells.cell_id = evidence.cell_id
),

-- A state has no parent. One added survivor keeps the ratio of a nearly empty cohort finite.
states as (
    select
        *,
        (ends + is_cohort::integer) / (starts + 1) as ratio
    from own
    where geo_level = 'state'
),

{% for name, parents, levels in [('counties', 'states', "'county'"), ('areas', 'counties', "'tract', 'block_group'")] %}
    {{ name }} as (
        select
            own.*,
            (own.ends + {{ ensemble_constant('prior_people') }} * parents.ratio)
            / (own.starts + {{ ensemble_constant('prior_people') }}) as ratio
        from own
        inner join {{ parents }} as parents
            on
                own.launch_year = parents.launch_year
                and own.parent_id = parents.place_id
                and own.cell_id = parents.cell_id
        where own.geo_level in ({{ levels }})
    ),
{% endfor %}

rates as (
    select * from states
    union all
    select * from counties
    union all
    select * from areas
)

select
    launch_year,
    place_id,
    parent_id,
    cell_id,
    household_population,
    ratio
from rates
order by launch_year, place_id
