-- One row per ensemble launch year, county and cell: its people at the launch, and weighted for each purpose of
-- int_history_weights. Deaths happen in group quarters too, so mortality is measured on everyone.
{% set purposes = ['starts', 'ends', 'children', 'older_children', 'births', 'deaths'] %}
{% set of_households = ['launch', 'starts', 'ends', 'children', 'older_children', 'births'] %}
{% set of_everyone = ['starts', 'ends', 'deaths'] %}
with

weights as (
    select
        launch_year,
        county_id,
        year,
        {% for purpose in purposes %}
            sum(if(purpose = '{{ purpose }}', weight, 0)) as for_{{ purpose }},
        {% endfor %}
        (year = launch_year)::integer as for_launch
    from {{ ref('int_history_weights') }}
    group by all
),

sums as (
    select
        history.launch_year,
        areas.county_id,
        history.cell_id,
        {% for purpose in of_households %}
            sum(weights.for_{{ purpose }} * history.household_population) as households_for_{{ purpose }},
        {% endfor %}
        {% for purpose in of_everyone %}
            sum(weights.for_{{ purpose }} * (history.household_population + history.group_quarters_population))
                as people_for_{{ purpose }},
        {% endfor %}
        sum(weights.for_launch * history.group_quarters_population) as group_quarters_population
    from {{ ref('int_household_history') }} as history
    inner join {{ ref('int_areas') }} as areas on history.area_id = areas.area_id
    inner join weights
        on
            history.launch_year = weights.launch_year and areas.county_id = weights.county_id
            and history.year = weights.year
    group by all
)

select
    counties.launch_year,
    counties.county_id,
    counties.parent_id as state_id,
    cells.*,
    {% for purpose in of_households %}
        coalesce(sums.households_for_{{ purpose }}, 0) as households_for_{{ purpose }},
    {% endfor %}
    {% for purpose in of_everyone %}
        coalesce(sums.people_for_{{ purpose }}, 0) as people_for_{{ purpose }},
    {% endfor %}
    coalesce(sums.group_quarters_population, 0) as group_quarters_population
from {{ ref('int_ensemble_places') }} as counties
cross join {{ ref('int_cells') }} as cells
left join sums
    on counties.launch_year = sums.launch_year and counties.county_id = sums.county_id and cells.cell_id = sums.cell_id
where counties.geo_level = 'county' and cells.age is not null
