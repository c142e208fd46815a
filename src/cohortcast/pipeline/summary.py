"""The few lines that end a build: its totals, its warnings and its files."""

import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from cohortcast.report.headline import scenario_totals
from cohortcast.report.record import kinds_of_warning
from cohortcast.warehouse import Warehouse

MAX_KINDS_OF_WARNING, MAX_FINDINGS = 6, 3
LINE_WIDTH = 100
DEFAULT_METHOD_ADVICE = "  No method is named, so this is blend. `method: ensemble` has scored better in backtests"


def summarise(warehouse: Warehouse, files: Sequence[Path], names_method: bool = True) -> str:
    """The summary of a warehouse and the files published with it. `names_method` is whether the study chose one."""
    name = warehouse.settings["name"]
    title = name + (" (synthetic data)" if warehouse.is_synthetic and "synthetic" not in name.lower() else "")
    advice = [] if names_method or not warehouse.has("fct_population_totals") else [DEFAULT_METHOD_ADVICE]
    lines = [title, *_population(warehouse), *advice, *_other_parts(warehouse), "", *_warnings(warehouse), ""]
    return "\n".join([*lines, *(f"Wrote {path}" for path in files)])


def _population(warehouse: Warehouse) -> Iterator[str]:
    totals = scenario_totals(warehouse)
    if not totals:
        return
    width = max(len(total.scenario) for total in totals)
    yield f"  {'':{width}}{warehouse.settings['launch_year']:>14}{warehouse.settings['horizon_year']:>14}"
    for total in totals:
        change = f" {total.at_horizon / total.at_launch - 1:+8.1%}" if total.at_launch else ""
        yield f"  {total.scenario:{width}} {total.at_launch:13,.0f} {total.at_horizon:13,.0f}{change}"
    if warehouse.is_of_totals_alone:
        yield "  The study is of totals alone, so its tables by age are empty"


def _other_parts(warehouse: Warehouse) -> Iterator[str]:
    if warehouse.has("fct_group_projections"):
        sums = """
            select if(area_type = 'county', 'Counties', 'Urbanized areas'), year, count(*), sum(population)
            from fct_group_projections where population_group = 'total' and area_type in ('county', 'urbanized_area')
            group by all order by all
        """
        for kind, year, areas, people in warehouse.rows(sums):
            yield f"  {kind} extrapolated to {year}: {areas:,}, with {people:,} people"
    if warehouse.has("fct_urban_areas"):
        (blocks,) = warehouse.values("select sum(merged_blocks) from fct_urban_areas")
        yield f"  Blocks that join an urbanized area: {blocks:,}"
    if warehouse.has("fct_displacement_events"):
        (events,) = warehouse.values("select count(*) from fct_displacement_events")
        yield f"  Past displacement events: {events:,}"


def _warnings(warehouse: Warehouse) -> Iterator[str]:
    kinds = kinds_of_warning(warehouse)
    if not kinds:
        yield "No warnings"
        return
    yield f"Warnings: {sum(kind['total'] for kind in kinds):,}, listed in the report and in the table run_warnings"
    for position, kind in enumerate(kinds[:MAX_KINDS_OF_WARNING]):
        yield f"  {kind['total']:>6,}  {kind['code']}"
        if kind["is_finding"] and position < MAX_FINDINGS:
            yield textwrap.indent(textwrap.fill(kind["first"][0]["message"], LINE_WIDTH), " " * 12)
    if others := kinds[MAX_KINDS_OF_WARNING:]:
        yield f"  {sum(kind['total'] for kind in others):>6,}  of other kinds"
