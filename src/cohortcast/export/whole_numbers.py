"""Whole numbers that add up, by rounding running totals.

Within a state, rows are taken by county and geoid, and a row's whole number is the step that it makes in the rounded
running total. The rows of any place are adjacent, so their steps sum to that place's own step at the level above,
in the same table or another. No step is negative or a whole unit from its row, and small cells are not biased down.
"""

from collections.abc import Sequence

from cohortcast.geography import state_sql

# Each count that is rounded, and its part, if it has one. The part and the rest are rounded and then added.
PEOPLE = {"population": "group_quarters_population"}
COUNTS: dict[str, dict[str, str | None]] = {
    "fct_population": {**PEOPLE},
    "fct_county_population": {**PEOPLE},
    "fct_population_totals": {**PEOPLE},
    "fct_population_history": {"population": None},
    **{f"fct_{name}": {"population": None} for name in ("annual_totals", "annual_ages")},
    **{f"fct_zone_{name}": {"population": None} for name in ("totals", "population", "annual_totals", "annual_ages")},
    "fct_components": {"births": None, "deaths": None},
    "fct_income": {"households": None, "persons": None},
    "fct_income_distribution": {"households": None, "persons": None},
    "fct_poverty": {"poverty_universe": "population_in_poverty"},
    "fct_displaced_population": {**PEOPLE},
    "fct_displaced_totals": {
        **dict.fromkeys(["baseline_population", "population"], "(population - household_population)"),
        **dict.fromkeys(["leavers", "arrivals"]),
    },
    "fct_migrants": {"persons": None, "poverty_universe": "population_in_poverty"},
    "fct_migrant_income": {"persons": None, "households": None},
    "fct_migration_flows": {"persons": None},
}
SEPARATE_BY = ("hazard", "scenario", "year", "is_outside_study", "geo_level", "zone_set")
ORDER_BY: tuple[str, ...] = ("zone", "geoid", "origin_geoid", "origin_county_geoid", "destination_geoid")
ORDER_BY += ("sex", "race", "age", "income_band")
# Just off a half, so that the exact halves of mid-decade years fall the same way in every table. The two offsets
# sum to 1, which keeps a whole count whole when its part is fractional.
OFFSET, PART_OFFSET = "0.499937", "0.500063"


def rounded(table: str, columns: Sequence[str], rows_sql: str) -> str:
    """SQL for the rows with their counts rounded. They must be whole states."""
    order = [name for name in ORDER_BY if name in columns]
    # A set of zones is one run, whatever its states.
    place = "null::varchar" if "zone" in columns else order[0]
    runs = [name for name in SEPARATE_BY if name in columns] + [f"coalesce(own_state, {state_sql(place)})"]
    replaced = {}
    for count, part in COUNTS[table].items():
        if part is None:
            replaced[count] = _step(count, OFFSET)
            continue
        # A difference of nothing can come out a hair below zero.
        rest = _step(f"abs({count} - {part})", OFFSET)
        replaced[count] = f"{rest} + {_step(part, PART_OFFSET)}"
        if part in columns:
            replaced[part] = _step(part, PART_OFFSET)
        if count == "population":
            replaced["household_population"] = rest
    steps = f"""
        select * exclude (own_place, own_county, own_state)
            replace ({", ".join(f"{sql} as {name}" for name, sql in replaced.items())})
        from ({rows_sql})
        left join (select geoid as own_place, county_geoid as own_county, state_geoid as own_state from dim_places)
            on {place} = own_place
        window running as (
            partition by {", ".join(runs)} order by own_county, {", ".join(order)} rows unbounded preceding
        )
    """
    if table == "fct_components":
        return _with_migration_left_over(steps, columns)
    if "lower_80" not in columns:
        return steps
    return f"""
        select * replace (
            if(lower_80 is null, null, least(round(lower_80), population))::bigint as lower_80,
            if(upper_80 is null, null, greatest(round(upper_80), population))::bigint as upper_80
        )
        from ({steps})
    """


def _with_migration_left_over(components_sql: str, columns: Sequence[str]) -> str:
    """Net migration is what whole births and deaths leave of the change in the whole population, so accounts hold."""
    people = ["scenario", "geoid", "year", "geo_level", "population", "household_population", *PEOPLE.values()]
    totals = f"select {', '.join(people)} from fct_population_totals where geo_level in ('county', 'state')"
    kept = ["change - births + deaths as net_migration" if name == "net_migration" else name for name in columns]
    return f"""
        select {", ".join(kept)} from ({components_sql})
        inner join (
            select scenario, geoid, year,
                population - lag(population) over (partition by scenario, geoid order by year) as change
            from ({rounded("fct_population_totals", people, totals)})
        ) using (scenario, geoid, year)
    """


def _step(value: str, offset: str) -> str:
    # Decimals add exactly, so the result does not depend on how DuckDB splits the sum.
    exact = f"({value})::decimal(30, 12)"
    total = f"sum({exact}) over running + {offset}"
    return f"(floor({total}) - floor({total} - {exact}))::bigint"
