"""Write a warehouse's tables as CSV, Parquet or Excel, or its totals as a GeoPackage."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from cohortcast.geography import PUBLISHED_LEVELS

FORMATS = ("csv", "parquet", "xlsx", "gpkg")
OTHER_NAMES = {"excel": "xlsx", "geopackage": "gpkg"}


def _format(name: str) -> str:
    return OTHER_NAMES.get(name.lower(), name.lower())


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    several: dict[str, Any] = {"action": "extend", "nargs": "+", "default": []}
    add = parser.add_argument
    add("source", nargs="?", type=Path, default=Path("output"), help="a build's folder or warehouse (default: output)")
    add("--list", action="store_true", help="list the tables, and write nothing")
    add("--table", **several, metavar="NAME", help="tables to write, or `all` (default: fct_population_totals)")
    add("--format", type=_format, choices=FORMATS, help="default: that of --out's ending, or else csv")
    add("--out", type=Path, metavar="PATH", help="a file or a folder (default: `export` beside the warehouse)")
    add("--scenario", **several, metavar="NAME", help="keep these scenarios")
    add("--year", **several, type=int, help="keep these years")
    add("--place", "--geoid", **several, metavar="GEOID", help="keep these places and everything within them")
    add("--level", **several, choices=PUBLISHED_LEVELS[::-1], help="keep these geographic levels")
    add("--zone-set", **several, metavar="NAME", help="keep these sets of zones")
    add("--zone", **several, metavar="NAME", help="keep these zones")
    add("--age", **several, type=int, help="keep these single ages, or the groups that start at them")
    add("--whole-numbers", "--round", action="store_true", help="round counts so that they still add up")


def run(arguments: Namespace) -> None:
    """Export, then say what was written."""
    from cohortcast.export import export, list_tables
    from cohortcast.export.selection import Filters

    if arguments.list:
        lines = list_tables(arguments.source)
    else:
        filters = Filters(*(getattr(arguments, option) for option in Filters._fields))
        lines = export(
            arguments.source, arguments.table, filters, arguments.format, arguments.out, arguments.whole_numbers
        )
    for line in lines:
        print(line, flush=True)
