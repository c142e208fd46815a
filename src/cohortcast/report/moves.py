"""The moves that each hazard causes up to the horizon: how many are of the poor and the old, and where they go."""

from typing import Any

from cohortcast.report.cubes import CubeReader

DESTINATIONS_BUDGET, TOP_DESTINATIONS = 60_000, 10
OLD_AGE = 65

# In any one step, every destination gets the same mix of a county's leavers.
COUNTY_MOVES = f"""
    create or replace temp table county_moves as
    with mixes as (
        select
            hazard, scenario, year, origin_county_geoid,
            sum(population_in_poverty) / sum(persons) as poor_share,
            sum(if(age >= {OLD_AGE}, persons, 0)) / sum(persons) as old_share
        from fct_migrants group by all having sum(persons) > 0
    ),
    flows as (
        select hazard, scenario, year, origin_county_geoid, destination_geoid, sum(persons) as people
        from fct_migration_flows group by all
    )
    select
        hazard, scenario, origin_county_geoid as county, destination_geoid as destination,
        sum(people) as people, sum(people * poor_share) as poor, sum(people * old_share) as old
    from flows left join mixes using (hazard, scenario, year, origin_county_geoid) group by all
"""


def moves_by_origin(reader: CubeReader) -> dict[str, Any]:
    """Moves from the whole study (''), each state and, within the budget, each county.

    A destination that leads under one hazard is listed under all, so that any two can be compared.
    """
    warehouse = reader.warehouse
    warehouse.connection.execute(COUNTY_MOVES)
    (origins,) = warehouse.values("select count(distinct (hazard, scenario, county)) from county_moves")
    has_counties = origins * TOP_DESTINATIONS <= DESTINATIONS_BUDGET
    if not has_counties:
        reader.coarsened.append("Destinations of counties' leavers: left out. Their states' are shown.")
    origins = warehouse.records(f"""
        with moves as (
            select
                hazard, scenario, origin, destination, sum(people) as people, sum(poor) as poor, sum(old) as old,
                sum(if(destination = county, people, 0)) as staying,
                destination in (select geoid from dim_places) as is_in_study
            from county_moves inner join dim_places on county = geoid
            cross join unnest(['', state_geoid{", county" if has_counties else ""}]) as origins (origin)
            group by hazard, scenario, origin, destination
        ),
        ranked as (
            select *, row_number() over by_size as rank from moves
            window by_size as (partition by hazard, scenario, origin order by people desc, destination)
        ),
        marked as (select *, min(rank) over (partition by scenario, origin, destination) as best_rank from ranked)
        select
            hazard, scenario, origin, sum(people) as moves, sum(poor) as poor, sum(old) as old,
            sum(staying) as same_county, sum(if(is_in_study, 0, people)) as leaving_study,
            list(
                {{
                    'geoid': destination, 'is_in_study': is_in_study,
                    'moves': round(people)::bigint, 'poor': round(poor)::bigint, 'old': round(old)::bigint
                }}
                order by rank
            ) filter (best_rank <= {TOP_DESTINATIONS}) as top
        from marked group by all order by hazard, scenario, origin
    """)
    return {
        "origins": origins,
        "has_counties": has_counties,
        "has_poverty": any(origin["poor"] is not None for origin in origins),
        "shown": TOP_DESTINATIONS,
    }
