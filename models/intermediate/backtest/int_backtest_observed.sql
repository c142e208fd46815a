-- One row per backtest launch year, scored year and place that was observed whole.
with

counts as (
    select
        *,
        count(in_cells) over (partition by year) > 0 as is_year_of_population
    from {{ ref('int_area_counts') }}
),

areas as (
    select
        scored_years.launch_year,
        scored_years.year,
        launch.area_id,
        coalesce(later.in_totals, later.in_cells) as population,
        scored_years.has_ages,
        scored_years.has_races,
        if(later.is_year_of_population, later.in_cells, later.in_totals) as population_in_detail,
        launch.in_cells = 0 as was_empty
    from {{ source('backtest', 'scored_years') }} as scored_years
    inner join counts as launch on scored_years.launch_year = launch.year and launch.in_cells is not null
    left join counts as later on launch.area_id = later.area_id and scored_years.year = later.year
),

places as (
    select
        areas.launch_year,
        areas.year,
        members.place_id,
        -- Rounded, so that dust in a sum of fractional counts cannot decide a size class.
        round(sum(areas.population), 9) as observed_population,
        -- Files often leave out empty areas, such as open water.
        bool_and(areas.population_in_detail is not null or areas.was_empty)
        and count(areas.population_in_detail) > 0 as has_detail,
        has_detail and bool_and(areas.has_ages) as has_ages,
        has_detail and bool_and(areas.has_races) as has_races
    from areas
    inner join {{ ref('int_area_places') }} as members on areas.area_id = members.area_id and members.is_published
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
