-- One row per ensemble launch year, area, county or state, and cell: its people and its ratio, shrunk to its parent's.
-- For a cell born within a step, the ratio is children per woman.
with

timeline as (
    select * from {{ source('inputs', 'timeline') }}
),

places as (
    select * from {{ ref('int_ensemble_places') }}
    where is_area or geo_level != 'tract'
),

-- Annual history gives five overlapping changes a step, which together count as one.
spacing as (
    select (max(year) - min(year)) / (count(distinct year) - 1) as years
    from {{ source('inputs', 'launches') }}
),

launch as (
    select
        launch_year,
        area_id as place_id,
        cell_id,
        household_population
    from {{ ref('int_household_history') }}
    where year = launch_year
    union all by name
    select * exclude (year) from {{ ref('int_parent_household_history') }}
    where year = launch_year
),

changes as (
    select
        changes.*,
        spacing.years / timeline.step_years
        / sqrt(1 + 2 * (changes.launch_year - changes.year) / timeline.step_years) as weight
    from {{ ref('int_cohort_changes') }} as changes
    cross join timeline
    cross join spacing
    where changes.launch_year in (select places.launch_year from places)
),

evidence as (
    select
        launch_year,
        place_id,
        cell_id,
        sum(weight * start_population) as starts,
        sum(weight * end_population) as ends
    from changes
    group by all
    union all
    select
        launch.launch_year,
        launch.place_id,
        born.cell_id,
        sum(launch.household_population) filter (
            where cells.sex = 'female' and cells.age - born.age between 15 and 45
        ) as starts,
        sum(
            launch.household_population * case when born.sex = 'male' then timeline.sex_ratio_at_birth else 1 end
            / (1 + timeline.sex_ratio_at_birth)
        ) filter (where cells.age = born.age) as ends
    from launch
    cross join timeline
    inner join {{ ref('int_cells') }} as cells on launch.cell_id = cells.cell_id
    inner join {{ ref('int_cells') }} as born on cells.race_id = born.race_id and timeline.step_years > born.age
    group by all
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
    cross join {{ ref('int_cells') }} as cells
    cross join timeline
    left join launch
        on
            places.launch_year = launch.launch_year and places.place_id = launch.place_id
            and cells.cell_id = launch.cell_id
    left join evidence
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
