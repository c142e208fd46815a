"""The `income_anchors` input: small areas' own median income and poverty rate, from a tidy table or ACS B19013."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census import b19013
from cohortcast.readers.formats.census.missing import estimates
from cohortcast.readers.formats.census.places import joined_geoids, refuse_other_places
from cohortcast.readers.table import (
    Header,
    Part,
    Sheet,
    Table,
    no_rows,
    open_file,
    read_each,
    read_parts,
    refuse_duplicates,
    stack,
)

MEDIAN, RATE = "median_household_income", "poverty_rate"
PIECES = ["state", "county", "tract", "block_group"]
# The survey prints 2,500- and 250,000+ for medians beyond these, and its API gives a dollar less and a dollar more.
BOTTOM_CODE, TOP_CODE = 2_500, 250_000
CODED = re.compile(r"(\$?250[,. ]?000)\+|(\$?2[,. ]?500)-")
LARGEST_MEDIAN = 2_000_000

# The columns of each measure's estimate and margin of error.
Layout = dict[str, tuple[str, str]]


def read_income_anchors(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, measure, anchor, margin, bound (1 if top-coded, -1 if bottom-coded) and file. NaN is a missing value."""
    parts = read_parts(paths, context, _read_file)
    if not parts:
        raise InputError(Problem(paths[0], "", "it has only notes on table B19013", "Give the table's data file"))
    refuse_duplicates(parts, ["geoid", "measure"], "Give each place once, from one survey")
    return stack([part.frame.assign(file=part.name) for part in parts])


def _read_file(path: Path, context: ReadContext) -> list[Part]:
    sheets = open_file(path, context)
    found = [each for sheet in sheets if (each := _recognise(sheet, sheets))]
    if not found and b19013.NOTES.search(path.name):
        context.record(path, 0, "notes, not read")
        return []
    if not found:
        fault = f"it has no columns geoid and {MEDIAN} or {RATE}, nor B19013_001E"
        remedy = "Head the columns so, or give ACS table B19013; from NHGIS, with its codebook"
        raise InputError(Problem(path, "", fault, remedy))
    parts = [part for measures in read_each(found, lambda each: _parts(*each[:2])) for part in measures]
    context.record(path, len({geoid for part in parts for geoid in part.frame["geoid"]}), found[0][2])
    return parts


def _recognise(sheet: Sheet, siblings: list[Sheet]) -> tuple[Header, Layout, str] | None:
    header = sheet.find_header(lambda names: "geoid" in names and {MEDIAN, RATE} & set(names), b19013.ALIASES)
    if header:
        layout = {measure: (measure, f"{measure}_moe") for measure in (MEDIAN, RATE) if measure in header}
        return header, layout, f"tidy {sheet.container}"
    if published := b19013.find_b19013(sheet, siblings):
        return published[0], {MEDIAN: published[1:]}, f"B19013 {sheet.container}"
    return None


def _parts(header: Header, layout: Layout) -> list[Part]:
    if "geoid" not in header:
        refuse_other_places(header)
    places = ["geoid"] if "geoid" in header else [name for name in PIECES if name in header]
    if places not in (["geoid"], PIECES[: len(places)]):
        fault = f"it has no column {next(name for name in PIECES if name not in places)}"
        raise InputError(Problem(header.sheet.name, "", fault, "Add the column"))
    numbers = [name for names in layout.values() for name in names]
    table = b19013.own_rows(header.read_present([*places, "variable"], numbers)).without_totals(*places)
    if not len(table):
        table.check()
        raise no_rows(table.name)
    geoids = table.geoid("geoid", ["nation", *PIECES]) if "geoid" in table else joined_geoids(table, places)
    measures = {name: (_medians if name == MEDIAN else _rates)(table, *columns) for name, columns in layout.items()}
    return [
        Part(table.name, table.frame(geoid=np.asarray(geoids, object), measure=name, **columns))
        for name, columns in measures.items()
    ]


def _medians(table: Table, name: str, margin_name: str) -> dict[str, np.ndarray]:
    column = table.columns[name]
    texts = [_uncoded(text) for text in column.texts]
    medians = estimates(replace(table, columns=table.columns | {name: replace(column, texts=texts)}), name)
    remedy = "Give whole dollars a year, not thousands, and leave a missing median empty"
    table.report(name, medians < BOTTOM_CODE - 1, f"is under ${BOTTOM_CODE:,}, the lowest that is published", remedy)
    table.report(name, medians > LARGEST_MEDIAN, "is too large for a median, and may be a code for no data", remedy)
    bounds = np.isin(medians, [TOP_CODE, TOP_CODE + 1]) * 1 - (medians <= BOTTOM_CODE)
    margins = _margins(table, margin_name)
    return {"anchor": medians, "margin": np.where(bounds == 0, margins, np.nan), "bound": bounds}


def _uncoded(text: str) -> str:
    code = CODED.fullmatch(text)
    return str(TOP_CODE if code[1] else BOTTOM_CODE) if code else text


def _rates(table: Table, name: str, margin_name: str) -> dict[str, np.ndarray]:
    rates, margins = estimates(table, name), _margins(table, margin_name)
    remedy = "Give shares, such as 0.25 for 25%, and leave a missing one empty"
    table.report(name, (rates < 0) | (rates > 1), "is outside 0 to 1", remedy)
    table.report(margin_name, margins > 1, "is outside 0 to 1", remedy)
    return {"anchor": rates, "margin": margins, "bound": np.zeros(len(table), int)}


def _margins(table: Table, name: str) -> np.ndarray:
    if name not in table:
        return np.full(len(table), np.nan)
    margins = estimates(table, name)
    table.report(name, margins < 0, "is negative", "Give the 90% margin of error, or leave it empty")
    return margins
