"""The data of the sections on displacement: who a hazard moves and where, and the sudden losses of the past."""

from typing import Any

from cohortcast.geography import state_sql
from cohortcast.report.cubes import CubeReader, Measure, Topic, at_level
from cohortcast.report.moves import moves_by_origin
from cohortcast.warehouse import Warehouse

DISPLACED_BUDGET = 300_000
TOP_EVENTS = 12
NO_DESTINATION = "99999"
EXAMPLE_LOSS = 0.25


def county_label(warehouse: Warehouse, geoid: str) -> str:
    """SQL for the label of a county that may be outside the study."""
    state = f"(select state_name from dim_states where state_geoid = {state_sql(geoid)})"
    plain = f"concat_ws(', ', 'County ' || {geoid}, {state})"
    tables = {"dim_places": ("place_label", "geoid"), "dim_counties": ("county_label", "county_geoid")}
    named = [
        f"(select {label} from {table} as named where named.{key} = {geoid})"
        for table, (label, key) in tables.items()
        if table in warehouse.marts
    ]
    return f"coalesce({', '.join([*named, plain])})"


def movers(reader: CubeReader, years: list[int]) -> dict[str, Any]:
    """Each hazard's effect on every place, and the counties that the place's leavers go to."""
    hazards = reader.warehouse.values("select distinct hazard from fct_displaced_totals order by hazard")
    topic = Topic(
        "Displacement",
        lambda level: at_level("fct_displaced_totals")(level) + " and not is_outside_study",
        {"change": Measure("population - baseline_population"), "leavers": Measure("leavers")},
        DISPLACED_BUDGET,
        part="hazard",
        parts=hazards,
    )
    return {"hazards": hazards, "displaced": reader.read(topic, years), "flows": _flows(reader)}


def _flows(reader: CubeReader) -> dict[str, Any]:
    """The moves, with a label for each destination."""
    warehouse, moves = reader.warehouse, moves_by_origin(reader)
    label = county_label(warehouse, "destination")
    labels = dict(warehouse.rows(f"select destination, {label} from (select distinct destination from county_moves)"))
    labels[NO_DESTINATION] = "No known destination"
    return moves | {"labels": dict(sorted(labels.items()))}


def past_events(warehouse: Warehouse) -> dict[str, Any] | None:
    """The number of sudden losses that were found, and the largest."""
    if not warehouse.has("fct_displacement_events"):
        return None
    largest = f"""
        select *, {county_label(warehouse, "events.geoid")} as county from fct_displacement_events as events
        order by counterfactual - observed desc, geoid, year limit {TOP_EVENTS}
    """
    counts = """
        select count(*) as events, count(distinct geoid) as counties,
            count(*) filter (is_census_year) as in_census_years
        from fct_displacement_events
    """
    return warehouse.records(counts)[0] | {"largest": warehouse.records(largest)}


def leaving_by_age(warehouse: Warehouse) -> dict[str, Any] | None:
    """What the study's own age model says of a county that suddenly loses a quarter of its people."""
    if not warehouse.has("fct_displacement_coefficients"):
        return None
    rows = warehouse.records(f"""
        select sex, age, 1 - exp(a + b * h + c * h * h) as share_lost
        from (select *, greatest(ln(1 - {EXAMPLE_LOSS}), lowest_h) as h from fct_displacement_coefficients)
        where fitted_on = 'study' order by sex, age
    """)
    if not rows:
        return None
    (loss,) = warehouse.values(
        f"select least({EXAMPLE_LOSS}, 1 - exp(min(lowest_h))) from fct_displacement_coefficients"
    )
    return {"loss": float(loss), "rows": rows}
