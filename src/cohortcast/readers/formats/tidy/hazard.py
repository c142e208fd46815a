"""The `hazard` input: each place's cumulative share displaced, or its flood depth."""

from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.geography import AREA_LEVELS
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.tidy.places import place_columns, place_geoids
from cohortcast.readers.table import (
    Header,
    Part,
    Table,
    melted,
    no_rows,
    only_header,
    open_file,
    read_each,
    refuse_duplicates,
    refuse_several,
    stack,
    years_across,
)

KEY = ["hazard", "geoid", "year"]
ALIASES = {"geoid": ["fips", "county_fips", "county", "parish"]}
MEASURES = ["share", "depth_ft"]
# Far above any surge on record, and below the large numbers that rasters use for no data.
MAX_DEPTH_FT = 200


def read_hazard(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """hazard, geoid, year, one of share and depth_ft, and the file and row that gave them."""
    parts = read_each(paths, lambda path: _read_file(path, context))
    refuse_duplicates(parts, KEY)
    rows = stack([part.frame.assign(file=part.name, row=part.frame.index) for part in parts])
    return rows.astype({"hazard": str, "geoid": str})


def _read_file(path: Path, context: ReadContext) -> Part:
    header, table = _table(path, context)
    given = [name for name in MEASURES if name in table]
    if not given:
        remedy = "Add share (cumulative, 0 to 1) or depth_ft (feet)"
        raise InputError(Problem(table.name, "", "there is no column share or depth_ft", remedy))
    if not len(table):
        table.check()
        raise no_rows(table.name)
    share, depth = (table.number(name, [""]) if name in table else np.full(len(table), np.nan) for name in MEASURES)
    _check_measures(table, given, share, depth)
    frame = table.frame(
        hazard=table.category("hazard"),
        geoid=place_geoids(table, header, AREA_LEVELS),
        year=table.year(),
        share=share,
        depth_ft=depth,
    )
    context.record(path, len(frame), f"tidy {table.container}")
    return Part(table.name, frame)


def _table(path: Path, context: ReadContext) -> tuple[Header, Table]:
    """The file's one long table, or else one with a column such as `share_2050` for each year."""
    sheets = open_file(path, context)
    if not any(sheet.header(*KEY, aliases=ALIASES) for sheet in sheets):
        found = [(name, years_across(sheet, KEY[:2], [name], ALIASES)) for sheet in sheets for name in MEASURES]
        wide = [(name, each) for name, each in found if each]
        refuse_several([header.sheet for _, (header, _) in wide])
        for measure, (header, across) in wide:
            return header, melted(header.read([*KEY[:2], *place_columns(header)], across), across, measure)
    header = only_header(path, context, KEY, ALIASES)
    return header, header.read_present([*KEY, *place_columns(header)], MEASURES)


def _check_measures(table: Table, given: list[str], share: np.ndarray, depth: np.ndarray) -> None:
    empty = np.logical_and.reduce([table.columns[name].blank() for name in given])
    table.report(given[0], empty, "is empty", "Give every row a share or a depth_ft, with 0 for none")
    table.report("share", (share < 0) | (share > 1), "is outside 0 to 1", "Give a share, such as 0.25 for 25%")
    table.report("share", ~np.isnan(share) & ~np.isnan(depth), "stands beside a depth_ft", "Give one of the two")
    table.report(
        "depth_ft",
        (depth < 0) | (depth > MAX_DEPTH_FT),
        f"is not a depth of 0 to {MAX_DEPTH_FT} feet, and may be a code for no data",
        "Write 0 where the ground is dry, or remove the row",
    )
