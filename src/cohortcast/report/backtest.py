"""The data of the section on accuracy."""

from typing import Any

from cohortcast.warehouse import Warehouse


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
