"""Tables whose headings hold a key, such as the year, turned into a row for each figure."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from cohortcast.readers.table.columns import Column, code_type
from cohortcast.readers.table.parsed import Table
from cohortcast.readers.table.sheet import Aliases, Header, Sheet

TOTAL = "total"
YEAR = re.compile(r"(?<!\d)(1[89]\d\d|2[0-4]\d\d)(?!\d)")

# For each column of figures, the labels that its heading gives: {"male_2030": {"sex": "male", "year": "2030"}}.
Across = Mapping[str, Mapping[str, str]]


def melted(table: Table, across: Across, value: str, missing: Collection[str] = ()) -> Table:
    """A row for each row and column of figures, which keeps its row number. A key that a heading lacks is `total`."""
    figures = np.concatenate([table.number(name, missing) for name in across])
    table.check()
    columns = {
        name: Column(column.texts, np.tile(column.codes, len(across)))
        for name, column in table.columns.items()
        if name not in across
    }
    for key in sorted({key for labels in across.values() for key in labels}):
        labels = [each.get(key, TOTAL) for each in across.values()]
        texts = sorted(set(labels))
        codes = np.array([texts.index(label) for label in labels], code_type(len(texts)))
        columns[key] = Column(texts, np.repeat(codes, len(table)))
    columns[value] = Column([], np.full(len(figures), -1, np.int8), figures)
    return replace(table, columns=columns, rows=pd.Index(np.tile(table.rows, len(across))))


def years_across(
    sheet: Sheet, keys: Sequence[str], words: Collection[str], aliases: Aliases | None = None
) -> tuple[Header, Across] | None:
    """The header of a sheet with these keys and a column for each year, headed by the year and one of `words`."""

    def year_columns(names: list[str]) -> Across:
        found = {name: YEAR.findall(name) for name in names if YEAR.sub("", name).strip("_") in words}
        return {name: {"year": years[0]} for name, years in found.items() if len(years) == 1}

    header = sheet.find_header(lambda names: {*keys} <= {*names} - {"year"} and year_columns(names), aliases)
    return (header, year_columns(header.names)) if header and "year" not in header else None
