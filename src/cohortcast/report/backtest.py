"""The data of the section on accuracy."""

from typing import Any, NamedTuple

from cohortcast.geography import OWN_LEVEL, PLURALS
from cohortcast.warehouse import Warehouse


class Comparison(NamedTuple):
    """The median absolute percent errors of two methods' totals in one test."""

    places: str
    launch_year: int
    year: int
    blend: float
    ensemble: float
    is_own: bool = False


# By the level of a study's areas. A test holds them to docs/method/accuracy.md.
PUBLISHED_SCORES = {
    "block_group": Comparison("Louisiana block groups", 2010, 2020, 11.2, 7.4),
    "tract": Comparison("Louisiana tracts", 2010, 2020, 9.1, 6.0),
    "county": Comparison("US counties", 2000, 2015, 8.0, 4.7),
}


def scores(warehouse: Warehouse) -> dict[str, Any] | None:
    """Every method's errors, for places of 100 or more people where the study has any."""
    if not warehouse.has("fct_backtest"):
        return None
    has_large = warehouse.rows("select 1 from fct_backtest where size_class = '100_or_more' limit 1")
    rows = warehouse.records(f"""
        select method, launch_year, year, geo_level, measure, areas, median_ape, median_alpe, p90_ape, coverage_80
        from fct_backtest
        where size_class = '{"100_or_more" if has_large else "all"}' and measure in ('total', 'age_group')
        order by launch_year desc, year desc, areas desc, geo_level, method, measure
    """)
    return {"method": warehouse.settings["method"], "leaves_out_small": bool(has_large), "rows": rows}


def blend_beside_ensemble(warehouse: Warehouse, own: dict[str, Any] | None) -> Comparison | None:
    """For a `blend` study: its areas' latest test among its `own` scores, or else the published test of such areas."""
    if warehouse.settings["method"] != "blend" or not warehouse.has("fct_population_totals"):
        return None
    (level,) = warehouse.values("select geo_level from dim_areas limit 1")
    tests: dict[tuple[int, int], dict[str, float]] = {}
    for row in own["rows"] if own else []:
        if (row["geo_level"], row["measure"]) == (level, "total") and row["median_ape"] is not None:
            tests.setdefault((row["launch_year"], row["year"]), {})[row["method"]] = row["median_ape"]
    if not tests:
        return PUBLISHED_SCORES["tract" if level == OWN_LEVEL else level]
    years = max(tests)
    return Comparison(PLURALS[level], *years, tests[years]["blend"], tests[years]["ensemble"], is_own=True)
