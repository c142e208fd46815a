"""The data of the sections that follow the chosen place, scenario and year."""

from itertools import pairwise
from typing import Any

import numpy as np

from cohortcast.geography import PUBLISHED_LEVELS
from cohortcast.report import components, displacement, findings, planning
from cohortcast.report.anchoring import anchoring
from cohortcast.report.cubes import COUNTY_AND_STATE, WHOLE_STUDY, Cube, CubeReader, Measure, Topic, at_level
from cohortcast.report.headline import middle_scenario, scenario_totals
from cohortcast.report.packing import Numbers
from cohortcast.warehouse import Warehouse

# Budgets, in slots a geographic level. A slot takes one to two bytes of the file for each measure.
TOTALS_BUDGET, HISTORY_BUDGET, AGES_BUDGET, OTHER_BUDGET = 700_000, 700_000, 2_100_000, 400_000
AGE_BOUNDS = np.arange(0, 90, 5)
PILED_UP_STATES = "select subject from run_warnings where code = 'open_age_group_piles_up' order by subject"
FIRST_UNTESTED_YEAR = """
    select min(year) from fct_population_totals where is_interval_extrapolated and geo_level = 'state'
"""
PLACE_WARNINGS = """
    select subject, list(message order by message) from run_warnings
    where starts_with(code, 'control_') and subject in (select geoid from dim_places) group by subject order by subject
"""

TOTALS = Topic(
    "Totals",
    at_level("fct_population_totals"),
    {
        "population": Measure("population"),
        "lower": Measure("lower_80", adds_up=False),
        "upper": Measure("upper_80", adds_up=False),
    },
    TOTALS_BUDGET,
)
HISTORY = Topic(
    "Observed totals",
    lambda level: f"select *, '' as scenario from fct_population_history where geo_level = '{level}'",
    {"population": Measure("population")},
    HISTORY_BUDGET,
)
INDICATORS = Topic(
    "Age indicators",
    at_level("fct_indicators"),
    {
        "median_age": Measure("median_age", 1, adds_up=False),
        "share_15": Measure("share_under_15", 3, adds_up=False),
        "share_65": Measure("share_65_and_over", 3, adds_up=False),
        "dependency": Measure("dependency_ratio", adds_up=False),
    },
    OTHER_BUDGET,
    COUNTY_AND_STATE,
)
INCOME = Topic(
    "Income",
    at_level("fct_income"),
    {"median": Measure("median_household_income", -2, adds_up=False), "households": Measure("households")},
    OTHER_BUDGET,
)
POVERTY = Topic(
    "Poverty",
    at_level("fct_poverty"),
    {"rate": Measure("poverty_rate", 3, adds_up=False), "people": Measure("population_in_poverty")},
    OTHER_BUDGET,
)


def population_data(warehouse: Warehouse, coarsened: list[str]) -> dict[str, Any]:
    """The places, and a set of cubes for each topic that the study has."""
    totals = scenario_totals(warehouse)
    lead = middle_scenario(totals)
    reader = CubeReader(warehouse, [total.scenario for total in totals], lead, coarsened)
    years = _years(warehouse, "fct_population_totals")
    data: dict[str, Any] = {
        "study": {
            "scenarios": reader.scenarios,
            "scenario_labels": [total.label for total in totals],
            "controlled": [total.scenario for total in totals if total.is_controlled],
            "lead": lead,
            "years": years,
            "first_untested_year": warehouse.values(FIRST_UNTESTED_YEAR)[0],
            "piled_up_states": warehouse.values(PILED_UP_STATES),
            "age_labels": warehouse.values("select age_label from dim_ages order by age"),
        },
        "plurals": reader.plurals,
        "places": _places(reader),
        "place_warnings": warehouse.rows(PLACE_WARNINGS),
        "findings": findings.by_place(warehouse, coarsened),
        "totals": reader.read(TOTALS, years),
        "history": reader.read(HISTORY, _years(warehouse, "fct_population_history"), [""]),
    }
    if not warehouse.is_of_totals_alone:
        data |= _ages_and_races(reader, years)
    if warehouse.has("fct_components"):
        data |= components.components_and_variants(reader, years)
    if warehouse.has("fct_income"):
        data["income"] = reader.read(INCOME, _years(warehouse, "fct_income"))
        (data["dollar_year"],) = warehouse.values("select max(dollar_year) from dim_income_bands")
    if warehouse.has("fct_poverty"):
        data["poverty"] = reader.read(POVERTY, _years(warehouse, "fct_poverty"))
    if "income" in data or "poverty" in data:
        data["anchoring"] = anchoring(warehouse)
    if warehouse.has("fct_displaced_totals"):
        data |= displacement.movers(reader, years)
    data |= planning.adjustments(warehouse, coarsened)
    if reader.zone_sets:
        planning.add_zones(data, reader, TOTALS, years)
    if warehouse.has("dim_shapes"):
        from cohortcast.report.shapes import map_layers

        data["shapes"] = map_layers(reader)
    return data


def _years(warehouse: Warehouse, mart: str) -> list[int]:
    return warehouse.values(f"select distinct year from {mart} order by year")


def _places(reader: CubeReader) -> dict[str, dict[str, Any]]:
    """Each level's geoids and names, and the slot of each one's parent in the level before it."""
    places = {}
    levels = [level for level in PUBLISHED_LEVELS if level in reader.place_counts]
    for above, level in pairwise(["", *levels]):
        parent = (
            f"(select slot from place_slots where geoid = places.{above}_geoid and geo_level = '{above}')"
            if above
            else "0"
        )
        ((geoids, names, parents),) = reader.warehouse.rows(f"""
            select list(geoid order by geoid), list(place_name order by geoid), list({parent} order by geoid)
            from dim_places as places where geo_level = '{level}'
        """)
        places[level] = {"geoids": geoids, "names": names, "parents": Numbers(np.array(parents))}
    return places


def _county_cells(level: str) -> str:
    return f"""
        select cells.* replace (counties.{level}_geoid as geoid)
        from fct_county_population as cells inner join dim_places as counties using (geoid)
    """


def _ages_and_races(reader: CubeReader, years: list[int]) -> dict[str, Any]:
    people = {"population": Measure("population")}
    cells = [f"{sex}{age}" for sex in ("female", "male") for age in AGE_BOUNDS]
    ages = Topic("Pyramids", _county_cells, people, AGES_BUDGET, COUNTY_AND_STATE, "sex || age", cells)
    data = {"ages": reader.read(ages, years), "indicators": reader.read(INDICATORS, years)}
    if WHOLE_STUDY in data["ages"]:
        data["indicators"][WHOLE_STUDY] = _indicators_of(data["ages"][WHOLE_STUDY])
    one_slice = f"year = {years[0]} and scenario = 'uncontrolled'"
    races = reader.warehouse.values(f"select distinct race from fct_county_population where {one_slice} order by race")
    if races != ["all"]:
        topic = Topic("Race", _county_cells, people, OTHER_BUDGET, COUNTY_AND_STATE, "race", races)
        data["races"] = reader.read(topic, years)
    return data


def _indicators_of(ages: Cube) -> Cube:
    """The measures of fct_indicators for several states together, which no mart has a row for."""
    female, male = np.split(ages["measures"]["population"].values[0], 2)
    below = np.cumsum(np.insert(female + male, 0, 0, axis=0), axis=0)
    total, children, under_65 = below[-1], below[15 // 5], below[65 // 5]
    with np.errstate(divide="ignore", invalid="ignore"):
        values = {
            "median_age": np.apply_along_axis(lambda up: np.interp(up[-1] / 2, up[:-1], AGE_BOUNDS), 0, below),
            "share_15": children / total,
            "share_65": 1 - under_65 / total,
            "dependency": 100 * (children + total - under_65) / (under_65 - children),
        }
    measures = {
        name: Numbers(np.where((total > 0) & np.isfinite(found), found, np.nan), INDICATORS.measures[name].decimals)
        for name, found in values.items()
    }
    return ages | {"parts": [""], "measures": measures}
