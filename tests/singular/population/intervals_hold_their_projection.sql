-- Every total lies within its interval, which is finite and never negative. It has no width at the launch or where a
-- control gives the total, and has some wherever no control reaches, unless an adjustment empties the place.
with

given as (
    select distinct
        scenario,
        geoid,
        year
    from {{ ref('int_control_targets') }}
),

controlled as (
    select distinct
        members.scenario,
        unnest([counties.county_id, counties.state_id]) as place_id
    from {{ ref('int_control_members') }} as members
    semi join given on members.scenario = given.scenario and members.geoid = given.geoid
    inner join {{ ref('int_places') }} as counties on members.county_id = counties.place_id
)

select
    totals.scenario,
    totals.geoid,
    totals.year
from {{ ref('fct_population_totals') }} as totals
cross join {{ source('inputs', 'timeline') }} as timeline
inner join {{ ref('int_places') }} as places on totals.geoid = places.geoid
left join given on totals.scenario = given.scenario and totals.geoid = given.geoid and totals.year = given.year
left join controlled
    on totals.scenario = controlled.scenario and coalesce(places.county_id, places.state_id) = controlled.place_id
where not coalesce(
    totals.lower_80 between 0 and totals.population and totals.upper_80 >= totals.population
    and isfinite(totals.upper_80)
    and case
        when totals.year = timeline.launch_year or (given.geoid is not null and places.is_published_whole)
            then totals.lower_80 = totals.upper_80
        else
            totals.lower_80 < totals.upper_80 or controlled.place_id is not null
            or (totals.population = 0 and exists (from {{ source('planning', 'adjustments') }}))
    end,
    false
)
