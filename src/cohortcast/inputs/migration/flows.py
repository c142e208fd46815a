"""The `migration_flows` input: IRS outflow files, or a tidy table."""

from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats import irs
from cohortcast.readers.table import Part, open_file, read_each, read_table, refuse_duplicates, stack

# The IRS's state codes for the nation, abroad, remainders and totals.
_NOT_STATES = ("00", "57", "58", "59", "63", "96", "97", "98")
_ALL_LEAVERS = "96000"
_KEY = ["origin", "destination", "year"]


def read_flows(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """origin, destination, year, persons and kind: `move` to another county, `stay`, or the total of `all_leavers`."""
    parts = [part for found in read_each(paths, lambda path: _read_file(path, context)) for part in found]
    # Files that do not say their year may be of different years.
    dated = [part for part in parts if part.frame["year"].notna().all()]
    undated = [[part] for part in parts if part.frame["year"].isna().any()]
    for group in filter(None, [dated, *undated]):
        refuse_duplicates(group, _KEY, "Give each county's outflows once a year")
    return stack([part.frame for part in parts])


def _read_file(path: Path, context: ReadContext) -> list[Part]:
    published = [found for sheet in open_file(path, context) if (found := irs.recognise(sheet))]
    if published:
        parts = [_read_irs(found, context) for found in _outflows(published)]
        file_format = published[0].file_format
    else:
        table = read_table(path, context, text=_KEY, numbers=["persons"]).without_totals(*_KEY)
        origin, destination = (np.asarray(table.geoid(name, levels=["county"]), str) for name in _KEY[:2])
        rows = table.frame(origin=origin, destination=destination, year=table.year(), persons=table.count("persons"))
        parts, file_format = [Part(table.name, _classified(rows))], f"tidy {table.container}"
        if skipped := len(rows) - parts[0].frame["kind"].isin(["move", "stay"]).sum():
            message = f"{skipped:,} rows have the IRS's codes for totals, remainders or abroad, and are no destination."
            table.warn("flow_totals_skipped", message)
    if not any((part.frame["kind"] == "move").any() for part in parts):
        raise InputError(Problem(path, "", "it has no move from one county to another", "Give county outflows"))
    context.record(path, sum(len(part.frame) for part in parts), file_format)
    return parts


def _outflows(published: list[irs.IrsSheet]) -> list[irs.IrsSheet]:
    if unknown := [found for found in published if found.direction is None]:
        fault = "neither its title nor its name says whether it holds inflows or outflows"
        raise InputError(Problem(unknown[0].sheet.name, "", fault, "If outflows, put `outflow` in the file's name"))
    if outflows := [found for found in published if found.direction == "out"]:
        return outflows
    fault = "it is an inflow file, which says where people came from and not where they go"
    raise InputError(Problem(published[0].sheet.name, "", fault, "Give the outflow file of the same years"))


def _read_irs(found: irs.IrsSheet, context: ReadContext) -> Part:
    year = context.study.reading.facts_of(found.sheet.path).year or found.year
    return Part(found.sheet.name, _classified(irs.read_rows(found).assign(year=year)))


def _classified(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that count a county's movers to one county, its non-migrants or all its leavers."""
    rows = rows.astype({"origin": str, "destination": str, "year": "Int16"})
    destination = rows["destination"]
    kinds = {"stay": destination == rows["origin"], "all_leavers": destination == _ALL_LEAVERS}
    rows["kind"] = np.select([*kinds.values(), _is_county(destination)], [*kinds, "move"], "")
    return rows[_is_county(rows["origin"]) & (rows["kind"] != "") & rows["persons"].notna()]


def _is_county(geoids: pd.Series) -> pd.Series:
    return ~geoids.str[:2].isin(_NOT_STATES) & (geoids.str[2:] != "000")
