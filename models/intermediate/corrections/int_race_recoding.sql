-- One row per county and race whose share of 2020 is known under both race codings: the new share over the old.
-- The old coding is that of the `estimates`, or else of the estimates that the 2020 census replaced.
-- What a census and the estimates already differed by in 2010 is no recoding. Added people steady a small race.
{% set added_people = 20 %}
with

estimated as (
    select
        geoid,
        year,
        race,
        population
    from {{ source('inputs', 'estimates') }}
    where year in (2010, 2020) and race is not null
),

older_coding as (
    select * from estimated
    union all
    select
        geoid,
        year,
        race,
        population
    from {{ source('inputs', 'superseded_population') }}
    where year = 2020 and geoid not in (select estimated.geoid from estimated)
),

entries as (
    select
        counties.county_id,
        older_coding.year,
        older_coding.race,
        0 as counted,
        older_coding.population as estimated
    from older_coding
    inner join {{ ref('int_places') }} as counties on older_coding.geoid = counties.geoid
    union all
    select
        areas.county_id,
        history.year,
        cells.race,
        history.population as counted,
        0 as estimated
    from {{ ref('int_population_history') }} as history
    inner join {{ ref('int_areas') }} as areas on history.area_id = areas.area_id
    inner join {{ ref('int_cells') }} as cells on history.cell_id = cells.cell_id
    semi join older_coding on areas.county_geoid = older_coding.geoid and history.year = older_coding.year
),

gaps as (
    select
        county_id,
        year,
        race,
        nullif(sum(sum(counted)) over county_and_year, 0) / nullif(sum(sum(estimated)) over county_and_year, 0)
            as scale,
        (sum(counted) + {{ added_people }}) / (sum(estimated) * scale + {{ added_people }}) as gap
    from entries
    group by county_id, year, race
    window county_and_year as (partition by county_id, year)
)

select
    gaps.county_id,
    gaps.race,
    max(gaps.gap) filter (gaps.year = 2020) / coalesce(max(gaps.gap) filter (gaps.year = 2010), 1) as factor
from gaps
inner join {{ source('inputs', 'timeline') }} as timeline
    on timeline.first_year < 2020 and timeline.launch_year >= 2020 and not timeline.as_published
where {{ has_several_races() }}
group by all
having factor is not null
