"""The `zones` input: tables of the areas in each zone, and GIS files of the zones' polygons."""

from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.geography import LEVELS
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.gis import layers
from cohortcast.readers.formats.tidy.headings import ALIASES
from cohortcast.readers.formats.tidy.places import place_geoids
from cohortcast.readers.table import Header, Table, no_rows, only_header, read_each

COLUMNS = ["zone_set", "zone", "geoid", "share", "shape", "file", "row"]
HEADINGS = {"geoid": ALIASES["geoid"], "zone": ["zone_name", "zone_id"], "zone_set": ["zoneset", "set"]}
HEADINGS |= {"share": ["weight", "fraction", "proportion", "afact"]}


def read_zones(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """zone_set and zone, with a geoid and share or else a shape, and the file and row that gave them."""

    def read(path: Path) -> pd.DataFrame:
        rows, table = _polygons(path, context) if layers.gis_source(path) else _shares(path, context)
        return rows.astype(dict.fromkeys(["zone_set", "zone"], "str")).assign(file=table.name, row=table.rows)

    return pd.concat(read_each(layers.main_files(paths), read), ignore_index=True).reindex(columns=COLUMNS)


def _polygons(path: Path, context: ReadContext) -> tuple[pd.DataFrame, Table]:
    table, shapes = layers.read_layer(path, context, ["zone_set"], [], HEADINGS, key="zone")
    return table.frame(zone_set=_sets(table, path.name.split(".")[0]), zone=table.label("zone"), shape=shapes), table


def _shares(path: Path, context: ReadContext) -> tuple[pd.DataFrame, Table]:
    header, set_name = only_header(path, context, ["geoid"], HEADINGS), path.name.split(".")[0]
    if "zone" not in header:
        set_name = _only_other_column(header)
        header = header.renamed(set_name, "zone")
    known = ("", "zone_set", "zone", "geoid", "share", "name", "notes", "note")
    if "share" not in header and (unread := [name for name in header.names if name not in known]):
        message = f"{some(unread)} was not read. With no column share, each row puts its whole area in its zone."
        context.warn("columns_skipped", header.sheet.name, message)
    table = header.read_present(["zone_set", "zone", "geoid"], ["share"])
    if not len(table):
        raise no_rows(path)
    shares = np.nan_to_num(table.number("share", [""]), nan=1) if "share" in table else np.ones(len(table))
    if "share" in table:
        table.report("share", (shares < 0) | (shares > 1), "is outside 0 to 1", "Give a share, such as 0.25 for 25%")
    geoids = place_geoids(table, header, LEVELS)
    rows = table.frame(zone_set=_sets(table, set_name), zone=table.label("zone"), geoid=geoids, share=shares)
    context.record(path, len(rows), f"tidy {table.container}")
    return rows.astype({"geoid": "str"}), table


def _sets(table: Table, otherwise: str) -> pd.Categorical | str:
    return table.category("zone_set") if "zone_set" in table else otherwise


def _only_other_column(header: Header) -> str:
    """A table such as geoid, puma names its set in the heading."""
    others = [name for name in header.names if name not in ("", "geoid", "share", "zone_set")]
    if len(others) != 1:
        fault = f"there is no column zone; its columns are {', '.join(filter(None, header.names))[:200]}"
        raise InputError(Problem(header.sheet.name, "", fault, "Head the columns zone_set, zone, geoid, [share]"))
    return others[0]
