"""Person and housing records of the American Community Survey's Public Use Microdata Sample (PUMS)."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from cohortcast.geography import DIGITS
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.missing import estimates
from cohortcast.readers.formats.people.labels import parse_sex
from cohortcast.readers.table import (
    Header,
    Part,
    Table,
    constant,
    find_headers,
    read_each,
    read_parts,
    refuse_duplicates,
    stack,
)
from cohortcast.readers.table.geoids import bare_digits

ALIASES = {"state": ["st"], "adjinc": ["adjust"]}
PERSON_COLUMNS = ("serialno", "sporder", "pwgtp", "agep", "sex")
HOUSING_COLUMNS = ("serialno", "state", "wgtp", "hincp")
# A five-year file that spans a change of PUMAs has a column for each census, and -9 in the other.
PUMA_COLUMNS = ("puma", "puma00", "puma10", "puma20")
# The Data API writes "does not apply" as one below a variable's lowest value.
NO_INCOME, NO_POVERTY_RATIO = -60_000, -1


def read_persons(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """One row per person record. Columns that a file lacks are null."""
    return _read_records(paths, context, PERSON_COLUMNS, _persons, ["state", "serialno", "sporder"])


def read_households(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """One row per housing record, vacant units and group quarters included."""
    return _read_records(paths, context, HOUSING_COLUMNS, _households, ["state", "serialno"])


def _read_records(
    paths: list[Path], context: ReadContext, required: Sequence[str], read: Callable[[Header], Any], key: list[str]
) -> pd.DataFrame:
    def read_file(path: Path, context: ReadContext) -> list[Part]:
        headers = list(find_headers(path, context, required, ALIASES))
        parts = read_each(headers, lambda header: Part(header.sheet.name, read(header)))
        rows = sum(len(part.frame) for part in parts)
        if not rows:
            raise InputError(Problem(path, "", "it has a header and no records", "Download it again"))
        context.record(path, rows, f"PUMS {headers[0].sheet.container}")
        return parts

    parts = read_parts(paths, context, read_file)
    refuse_duplicates(parts, key, "Give each state's file once, and keep SERIALNO as text")
    return stack([part.frame for part in parts])


def _persons(header: Header) -> pd.DataFrame:
    numbers = ["sporder", "pwgtp", "agep", "rac1p", "hisp", "povpip", "adjinc"]
    table = header.read_present(["serialno", "sex", "state"], numbers)
    return table.frame(
        file=constant(table.name, len(table)),
        state=table.code("state", DIGITS["state"]) if "state" in table else constant(None, len(table)),
        serialno=_serial_numbers(table),
        sporder=_codes(table, "sporder", 1, 99),
        weight=table.count("pwgtp"),
        agep=_codes(table, "agep", 0, 120),
        sex=table.parse("sex", lambda text: parse_sex(bare_digits(text) or text)),
        rac1p=_codes(table, "rac1p", 1, 9),
        hisp=_codes(table, "hisp", 1, 24),
        poverty_ratio=_amounts(table, "povpip", NO_POVERTY_RATIO),
        adjustment=_adjustments(table),
    )


def _households(header: Header) -> pd.DataFrame:
    pumas = [name for name in PUMA_COLUMNS if name in header] or ["puma"]
    table = header.read(["serialno", "state", *pumas], ["wgtp", "hincp", *(["adjinc"] if "adjinc" in header else [])])
    places = {name: constant(None, len(table)) for name in PUMA_COLUMNS}
    for name in pumas:
        coded = ~table.matches(name, re.compile(r"-0*9|").fullmatch) | (name == "puma")
        codes = table.where(coded).code(name, 5)
        positions = np.full(len(table), -1, codes.codes.dtype)
        positions[coded] = codes.codes
        places[name] = pd.Categorical.from_codes(positions, dtype=codes.dtype)
    return table.frame(
        file=constant(table.name, len(table)),
        state=table.code("state", DIGITS["state"]),
        serialno=_serial_numbers(table),
        weight=table.count("wgtp"),
        income=_amounts(table, "hincp", NO_INCOME),
        adjustment=_adjustments(table),
        **places,
    )


def _serial_numbers(table: Table) -> ExtensionArray:
    """Serial numbers, with the all-digit ones of older files in one form however they were saved.

    A national file has millions, too many to parse one by one.
    """
    column = table.columns["serialno"]
    texts = pd.Series(column.texts, dtype="str")
    table.report("serialno", (texts == "").to_numpy()[column.codes], "is empty", "Give every record its SERIALNO")
    lossy = texts.str.contains("E+", regex=False).to_numpy()[column.codes]
    table.report("serialno", lossy, "has lost digits to a spreadsheet", "Give the Census Bureau's file unchanged")
    return texts.str.replace(r"^0+|[.,]00?$|[., ]", "", regex=True).array.take(column.codes)


def _codes(table: Table, name: str, lowest: int, highest: int) -> np.ndarray:
    if name not in table:
        return np.full(len(table), np.nan, np.float32)
    codes = table.number(name)
    bad = np.isfinite(codes) & ((codes < lowest) | (codes > highest) | (codes != np.round(codes)))
    table.report(name, bad, f"is not a whole number from {lowest} to {highest}", "Keep the Census Bureau's codes")
    return np.where(bad, np.nan, codes).astype(np.float32)


def _amounts(table: Table, name: str, not_applicable: int) -> np.ndarray:
    """A column that is empty for the records to which it does not apply."""
    if name not in table:
        return np.full(len(table), np.nan)
    amounts = estimates(table, name)
    table.report(name, amounts < not_applicable, "is below the lowest value in PUMS", "Correct it, or leave it empty")
    return np.where(amounts == not_applicable, np.nan, amounts)


def _adjustments(table: Table) -> np.ndarray:
    """ADJINC, which has six implied decimals in the files and a written point in the Data API."""
    if "adjinc" not in table:
        return np.full(len(table), np.nan)
    given = table.number("adjinc")
    factors = np.where(given > 1000, given / 1e6, given)
    bad = (factors < 0.5) | (factors > 3)
    table.report("adjinc", bad, "is not an inflation factor", "Give it as 1029928 or 1.029928")
    return factors
