"""Marts as dense arrays of place x part x scenario x year, one for each geographic level, within a budget."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from cohortcast.geography import PLURALS, PUBLISHED_LEVELS
from cohortcast.report.packing import Numbers
from cohortcast.warehouse import Warehouse, quoted_text

WHOLE_STUDY = "study"
COUNTY_AND_STATE = ("state", "county")

Cube = dict[str, Any]


class Measure(NamedTuple):
    """A SQL expression, the decimals to keep, and whether states' values add up to the whole study's."""

    sql: str
    decimals: int = 0
    adds_up: bool = True


@dataclass(frozen=True)
class Topic:
    """What one set of cubes holds.

    rows: SQL for a level's rows, with geoid, scenario and year. Rows that share a slot are summed.
    budget: the most slots that one level may take.
    part: SQL for a further dimension, such as the hazard, whose values are `parts`.
    """

    title: str
    rows: Callable[[str], str]
    measures: dict[str, Measure]
    budget: int
    levels: Sequence[str] = PUBLISHED_LEVELS
    part: str = "''"
    parts: Sequence[str] = ("",)


def at_level(mart: str) -> Callable[[str], str]:
    """The rows of a mart that holds every level."""
    return lambda level: f"select * from {mart} where geo_level = '{level}'"


def within_budget(slots: int, scenarios: list[str], lead: str, years: list[int]) -> tuple[list[str], list[int]] | None:
    """The scenarios and years to keep in so many slots a place: fewer years first, then only the lead scenario."""
    thinned = [sorted({*years[:-1:step], years[-1]}) for step in (1, 2, 4)]
    thinned.append(sorted({years[0], years[len(years) // 2], years[-1]}))
    choices = [(kept, some) for kept in (scenarios, [lead]) for some in thinned]
    choices.append(([lead], sorted({years[0], years[-1]})))
    return next((choice for choice in choices if len(choice[0]) * len(choice[1]) <= slots), None)


class CubeReader:
    """Reads topics for the study's places, and notes in `coarsened` what a budget leaves out."""

    def __init__(self, warehouse: Warehouse, scenarios: list[str], lead: str, coarsened: list[str]) -> None:
        self.warehouse, self.scenarios, self.lead, self.coarsened = warehouse, scenarios, lead, coarsened
        warehouse.connection.execute("""
            create or replace temp table place_slots as
            select geoid, geo_level, row_number() over (partition by geo_level order by geoid) - 1 as slot
            from dim_places
        """)
        # Each set of zones is a level of its own, apart from the others.
        self.zone_sets: dict[str, str] = {}
        if warehouse.has("fct_zone_totals"):
            names = warehouse.values("select distinct zone_set from fct_zone_totals order by all")
            self.zone_sets = {f"zones{number}": name for number, name in enumerate(names)}
        for level, name in self.zone_sets.items():
            warehouse.connection.execute(f"""
                insert into place_slots select zone, '{level}', row_number() over (order by zone) - 1
                from (select distinct zone from dim_zone_areas where zone_set = {quoted_text(name)})
            """)
        self.plurals = PLURALS | {level: f"zones of {name}" for level, name in self.zone_sets.items()}
        self.place_counts = dict(warehouse.rows("select geo_level, count(*) from place_slots group by all"))

    def read(self, topic: Topic, years: list[int], scenarios: list[str] | None = None) -> dict[str, Cube]:
        """A cube for each level that the study has and the budget allows."""
        scenarios = scenarios or self.scenarios
        cubes = {}
        for level in (level for level in topic.levels if level in self.place_counts):
            slots = topic.budget // (self.place_counts[level] * len(topic.parts))
            kept = within_budget(slots, scenarios, self.lead if self.lead in scenarios else scenarios[0], years)
            if kept != (scenarios, years):
                self.coarsened.append(f"{topic.title} of {self.plurals[level]}: {_extent(kept, scenarios, years)}.")
            if kept:
                cubes[level] = self._cube(topic, level, *kept)
        if self.place_counts["state"] > 1 and "state" in cubes:
            cubes[WHOLE_STUDY] = _whole_study(topic, cubes["state"])
        return cubes

    def _cube(self, topic: Topic, level: str, scenarios: list[str], years: list[int]) -> Cube:
        shape = (self.place_counts[level], len(topic.parts), len(scenarios), len(years))
        connection = self.warehouse.connection
        for name, labels in {"parts": topic.parts, "scenarios": scenarios, "years": years}.items():
            connection.register(f"kept_{name}", pa.table({"label": labels, "slot": range(len(labels))}))
        sums = ", ".join(f"sum({measure.sql})::double as {name}" for name, measure in topic.measures.items())
        found = connection.sql(f"""
            select ((places.slot * {shape[1]} + parts.slot) * {shape[2]} + scenarios.slot) * {shape[3]} + years.slot
                as position, {sums}
            from ({topic.rows(level)}) as facts
            inner join place_slots as places on facts.geoid = places.geoid and places.geo_level = '{level}'
            inner join kept_parts as parts on {topic.part} = parts.label
            inner join kept_scenarios as scenarios on facts.scenario = scenarios.label
            inner join kept_years as years on facts.year = years.label
            where facts.scenario in ({", ".join(map(quoted_text, scenarios))})
                and facts.year in ({", ".join(map(str, years))})
            group by position
        """).to_arrow_table()
        measures = {}
        for name, measure in topic.measures.items():
            values = np.full(shape, np.nan)
            values.ravel()[found["position"].to_numpy()] = found[name].to_numpy()
            measures[name] = Numbers(values, measure.decimals)
        return {"parts": list(topic.parts), "scenarios": scenarios, "years": years, "measures": measures}


def _extent(kept: tuple[list[str], list[int]] | None, scenarios: list[str], years: list[int]) -> str:
    if kept is None:
        return "left out"
    kept_scenarios, kept_years = kept
    limits = [] if kept_scenarios == scenarios else list(kept_scenarios)
    if kept_years != years:
        limits.append(", ".join(map(str, kept_years)))
    return "only " + " in ".join(limits)


def _whole_study(topic: Topic, states: Cube) -> Cube:
    measures = {
        name: Numbers(numbers.values.sum(axis=0, keepdims=True), numbers.decimals)
        for name, numbers in states["measures"].items()
        if topic.measures[name].adds_up
    }
    return states | {"measures": measures}
