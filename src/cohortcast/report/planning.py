"""What the look-up and the map know of zones, single years and adjustments."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cohortcast.report.cubes import CubeReader, Measure, Topic
from cohortcast.warehouse import Warehouse, quoted_text

MAX_ADJUSTMENT_ROWS = 20_000
# Single ages are worked out as they are read, for each area in a zone. This many areas and years take a second or two.
MOST_AREA_YEARS, MOST_YEARS_OF_AGES, AGES_BUDGET = 12_000, 15, 1_000_000
ADJUSTMENTS = """
    select geoid, scenario, year, kind, given_year, given_population, change from fct_adjustments order by all
"""
CHANGES = "select geoid, scenario, year, round(change) from fct_adjusted_totals where abs(change) >= 0.5 order by all"
# Adjustments dated between two steps bend the straight line that the page would otherwise draw between them.
BETWEEN = "select '' as zone_set, geoid, scenario, year, change from compact.int_adjusted_places where is_between_steps"
BETWEEN_IN_ZONES = f"""
    select zones.zone_set, zone, scenario, year, sum(share * change)
    from ({BETWEEN}) inner join dim_zone_areas as zones using (geoid) group by all
"""


def adjustments(warehouse: Warehouse, coarsened: list[str]) -> dict[str, Any]:
    """Each adjustment's effect, each place's net change, and the years in which places are off the straight line."""
    if not warehouse.has("fct_adjustments"):
        return {}
    between = f"{BETWEEN} union all {BETWEEN_IN_ZONES}" if warehouse.has("fct_zone_totals") else BETWEEN
    found: dict[str, Any] = {}
    for name, sql in {"effects": ADJUSTMENTS, "changes": CHANGES, "between": f"from ({between}) order by all"}.items():
        rows = warehouse.rows(f"{sql} limit {MAX_ADJUSTMENT_ROWS + 1}")
        found[name] = rows if len(rows) <= MAX_ADJUSTMENT_ROWS else None
    if None in found.values():
        coarsened.append("Adjustments: too many to show in the look-up. See fct_adjustments and fct_adjusted_totals.")
    return {"adjustments": found}


def add_zones(data: dict[str, Any], reader: CubeReader, totals: Topic, years: list[int]) -> None:
    """Add each set's zones to the places and the totals, with their households and single ages."""
    warehouse, levels = reader.warehouse, list(reader.zone_sets)
    zone_totals = _zone_rows(reader, "fct_zone_totals")
    for level in levels:
        zones = warehouse.values(f"select geoid from place_slots where geo_level = '{level}' order by slot")
        data["places"][level] = {"geoids": zones, "names": zones, "zone_set": reader.zone_sets[level]}
    data["totals"] |= reader.read(replace(totals, rows=zone_totals, levels=levels), years)
    if "income" in data:
        topic = Topic("Households", zone_totals, {"households": Measure("households")}, totals.budget, levels)
        data["zone_households"] = reader.read(topic, data["income"]["state"]["years"])
    if "ages" in data:
        data["zone_ages"] = _single_ages(reader, years)


def _zone_rows(reader: CubeReader, table: str) -> Callable[[str], str]:
    sets = {level: quoted_text(name) for level, name in reader.zone_sets.items()}
    return lambda level: f"select zone as geoid, * from {table} where zone_set = {sets[level]}"


def _single_ages(reader: CubeReader, years: list[int]) -> dict[str, Any]:
    """The first years, of every scenario if the study is small enough and else of the one that the report opens on."""
    (members,) = reader.warehouse.values("select count(distinct geoid) * count(distinct zone_set) from dim_zone_areas")
    shown = list(range(years[0] + 1, min(years[0] + MOST_YEARS_OF_AGES, years[-1]) + 1))
    scenarios = reader.scenarios if members * len(shown) * len(reader.scenarios) <= MOST_AREA_YEARS else [reader.lead]
    if members * len(shown) > MOST_AREA_YEARS:
        reader.coarsened.append("Single ages of zones: left out. The table fct_zone_annual_ages has them.")
        return {}
    # The sets of zones share their areas, whose ages are so worked out only once.
    reader.warehouse.connection.execute(f"""
        create or replace temp table single_ages as from fct_zone_annual_ages
        where scenario in ({", ".join(map(quoted_text, scenarios))}) and year between {shown[0]} and {shown[-1]}
    """)
    ages = [str(age) for age in range(86)]
    rows, people = _zone_rows(reader, "single_ages"), {"population": Measure("population", 1)}
    topic = Topic("Single ages", rows, people, AGES_BUDGET, list(reader.zone_sets), "age::varchar", ages)
    return reader.read(topic, shown, scenarios)
