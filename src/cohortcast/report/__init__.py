"""report.html: one file that works offline, made from the published marts and drawn in the browser."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from cohortcast.geography import PLURALS
from cohortcast.report import backtest, displacement, record, urban
from cohortcast.report.headline import scenario_totals
from cohortcast.report.packing import pack
from cohortcast.warehouse import Warehouse

FOLDER = Path(__file__).parent
SHARED_SCRIPTS = ("unpack", "page", "charts", "places")


def write_report(warehouse: Warehouse, path: Path) -> Path:
    """Write the report of a warehouse. Parts that the study lacks are left out."""
    # The templates compile while DuckDB answers the queries.
    with ThreadPoolExecutor(1) as pool:
        compiling = pool.submit(_template)
        data, coarsened = _data(warehouse)
    page = compiling.result().render(
        data=data,
        coarsened=coarsened,
        settings=warehouse.settings,
        is_synthetic=warehouse.is_synthetic,
        is_checked="fct_plausibility_findings" in warehouse.marts,
        totals=scenario_totals(warehouse),
        comparison=backtest.blend_beside_ensemble(warehouse, data.get("backtest")),
        record=record.tables(warehouse),
        urban=urban.tables(warehouse),
        events=displacement.past_events(warehouse),
        styles=_joined(sorted((FOLDER / "styles").glob("*.css"))),
        scripts=_scripts(),
        plotly=_plotly(),
        packed=pack({"plurals": PLURALS} | data),
    )
    path.write_text(page, encoding="utf-8", newline="\n")
    return path


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(FOLDER / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["count"] = lambda number: "\N{EN DASH}" if number is None else f"{number:,.0f}"
    templates = {name: environment.get_template(name) for name in environment.list_templates()}
    return templates["page.html"]


def _data(warehouse: Warehouse) -> tuple[dict[str, Any], list[str]]:
    """What the scripts draw, by section, and what had to be left out of it."""
    data = {
        "groups": urban.groups(warehouse),
        "backtest": backtest.scores(warehouse),
        "leaving_by_age": displacement.leaving_by_age(warehouse),
    }
    coarsened: list[str] = []
    if warehouse.has("fct_population_totals"):
        from cohortcast.report.population import population_data

        data |= population_data(warehouse, coarsened)
    return {name: section for name, section in data.items() if section is not None}, coarsened


def _scripts() -> str:
    shared = [FOLDER / "scripts" / f"{name}.js" for name in SHARED_SCRIPTS]
    return _joined([*shared, *sorted((FOLDER / "scripts" / "sections").glob("*.js"))])


def _joined(paths: list[Path]) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def _plotly() -> str:
    """plotly.js, which the plotly package bundles. The package itself is slow to import, and is not needed."""
    package = find_spec("plotly")
    assert package and package.origin, "plotly is a dependency"
    return (Path(package.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
