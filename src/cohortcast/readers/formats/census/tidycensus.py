"""The long output of R's tidycensus, which has a row for each place and variable. Its wide output needs no help."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortcast.problems import InputError, Problem
from cohortcast.readers.formats.census.missing import MISSING_TEXTS, estimates
from cohortcast.readers.formats.census.variables import parse_variable
from cohortcast.readers.table import Header, Part, Sheet, column_name, refuse_duplicates
from cohortcast.readers.table.columns import cell_text
from cohortcast.readers.table.sheet import HEAD_ROWS, Scan

# get_decennial() calls its counts `value`, and get_acs() `estimate`.
ALIASES = {"value": ["estimate"]}


@dataclass(eq=False)
class _Widened(Sheet):
    frame: pd.DataFrame

    @property
    def name(self) -> str:
        return f"{super().name} (as a row for each GEOID)"

    @cached_property
    def head(self) -> list[list[str]]:
        rows = self.frame.head(HEAD_ROWS - 1).to_numpy().tolist()
        return [list(self.frame.columns), *([cell_text(cell) for cell in row] for row in rows)]

    def batches(self, scan: Scan) -> Iterator[list[pa.Array]]:
        rows = self.frame.iloc[scan.start - 1 :]
        yield [pa.array(rows.iloc[:, position].to_numpy(), from_pandas=True) for position in scan.text + scan.numbers]


def widened(sheet: Sheet) -> Sheet:
    """A long sheet with a column for each variable, as the Census Bureau's tables have. Any other as it is."""
    header = sheet.header("geoid", "variable", "value", aliases=ALIASES)
    frame = _pivoted(header) if header else None
    return sheet if frame is None else _Widened(sheet.path, sheet.part, sheet.context, frame, container=sheet.container)


def _pivoted(header: Header) -> pd.DataFrame | None:
    places = [name for name in ("geoid", "year") if name in header]
    table = header.read_present([*places, "variable", "name"], ["value"])
    variables = table.parse("variable", _as_column)
    if variables.isna().all():
        return None
    table = table.where(~variables.isna())
    rows = table.frame(
        **{name: table.label(name) for name in places},
        variable=variables.dropna(),
        value=estimates(table, "value", MISSING_TEXTS),
    )
    refuse_duplicates([Part(table.name, rows)], [*places, "variable"])
    present = rows.assign(value=True).pivot(index=places, columns="variable", values="value")
    if len(holes := np.argwhere(present.isna().to_numpy())):
        geoid, variable = present.index.get_level_values(0)[holes[0, 0]], str(present.columns[holes[0, 1]]).upper()
        remedy = "Give every variable for every place, and each census as a file of its own"
        raise InputError(Problem(table.name, "", f"there is no row of {variable} for {geoid}", remedy))
    wide = rows.pivot(index=places, columns="variable", values="value").rename(columns=str).reset_index()
    if "name" in table:
        names = dict(zip(rows["geoid"], table.text("name"), strict=True))
        wide["name"] = [names[geoid] for geoid in wide["geoid"]]
    return wide.astype(dict.fromkeys(places, object))


def _as_column(text: str) -> str | None:
    """The name that a variable's column has in the Census Bureau's files, where estimates end in E."""
    name = column_name(text)
    variable = parse_variable(name)
    return variable and (name.removesuffix("e") + "e" if variable.style == "acs" else name)
