-- One row per backtest launch year, scored year and place that was observed whole.
with

scored_years as (
    select * from {{ source('backtest', 'scored_years') }}
),

counted as (
    select
        geoid,
        year,
        sum(population) as population
    from {{ ref('stg_population') }}
    where
        year in (select scored_years.year from scored_years)
        or year in (select scored_years.launch_year from scored_years)
    group by all
),

areas as (
    select
        scored_years.launch_year,
        scored_years.year,
        areas.area_id,
        coalesce(totals.population, later.population) as population,
        case when scored_years.has_cells then later.population end as population_in_cells,
        launch.population = 0 as was_empty
    from scored_years
    cross join {{ ref('int_areas') }} as areas
    inner join counted as launch on areas.geoid = launch.geoid and scored_years.launch_year = launch.year
    left join counted as later on areas.geoid = later.geoid and scored_years.year = later.year
    left join {{ source('inputs', 'observed_totals') }} as totals
        on areas.geoid = totals.geoid and scored_years.year = totals.year
),

places as (
    select
        areas.launch_year,
        areas.year,
        members.place_id,
        -- Rounded, so that dust in a sum of fractional counts cannot decide a size class.
        round(sum(areas.population), 9) as observed_population,
        -- Files often leave out empty areas, such as open water.
        bool_and(areas.population_in_cells is not null or areas.was_empty)
        and count(areas.population_in_cells) > 0 as has_cells
    from areas
    inner join {{ ref('int_area_places') }} as members on areas.area_id = members.area_id
    group by areas.launch_year, areas.year, members.place_id
    having bool_and(areas.population is not null or areas.was_empty) and count(areas.population) > 0
)

select
    *,
    case
        when observed_population < 100 then 'under_100'
        when observed_population < 1000 then '100_to_999'
        when observed_population < 2500 then '1000_to_2499'
        when observed_population < 10000 then '2500_to_9999'
        when observed_population < 100000 then '10000_to_99999'
        else '100000_or_more'
    end as size_class
from places
