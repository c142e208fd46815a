"""Reading any input that counts people, whatever the format of its files."""

from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.inputs.spec import ReadContext
from cohortcast.problems import InputError, Problem
from cohortcast.readers import layouts, tidy
from cohortcast.readers.layouts import ALL_RACES, DIMENSIONS, Layout
from cohortcast.readers.table import Part, open_file, read_each, refuse_duplicates, stack
from cohortcast.readers.table.files import missing_columns


def read_population(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, year, sex, race (`all` if absent), age and population."""
    return read_cells(paths, context, layouts.POPULATION)


def read_totals(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, year and population."""
    return read_cells(paths, context, layouts.TOTALS)


def read_cells(paths: list[Path], context: ReadContext, layout: Layout) -> pd.DataFrame:
    """The files of an input as one table in its layout."""
    parts = read_each(paths, lambda path: _read_file(path, context, layout))
    refuse_duplicates(parts, [*layout.places, *DIMENSIONS])
    cells = layouts.in_age_groups(stack([part.frame for part in parts]))
    return _typed(cells, layout)


def _read_file(path: Path, context: ReadContext, layout: Layout) -> Part:
    sheets = open_file(path, context)
    header = next((header for sheet in sheets if (header := tidy.find_header(sheet, layout))), None)
    if header is None:
        raise InputError(missing_columns(path, sheets, tidy.required_columns(layout), tidy.ALIASES))
    part = tidy.read(header, layout)
    if part.frame.empty:
        raise InputError(Problem(part.name, "", "it has a header but no rows", "Add the rows"))
    context.record(path, len(part.frame), f"tidy {header.sheet.container}")
    return part


def _typed(cells: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    if not layout.dimensions:
        return layouts.summed(cells, layout.key)
    if layout == layouts.POPULATION:
        cells["race"] = (
            cells["race"].cat.add_categories(ALL_RACES).fillna(ALL_RACES).cat.remove_unused_categories()
        )
    codes = cells["age"].cat.codes.to_numpy()
    ages = np.array([*cells["age"].cat.categories, 0], np.int8)[codes]
    cells["age"] = ages if "age" in layout.required else pd.arrays.IntegerArray(ages, codes < 0)
    # DuckDB cannot scan a categorical that has no categories.
    for name, label in (("sex", "female"), ("race", ALL_RACES)):
        if cells[name].cat.categories.empty:
            cells[name] = cells[name].cat.add_categories(label)
    return cells
