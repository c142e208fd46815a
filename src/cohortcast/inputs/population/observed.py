"""Later counts to score against: totals, with their ages and races where those are the population's."""

from pathlib import Path

import pandas as pd

from cohortcast.inputs.people import read_cells
from cohortcast.problems import some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people import layouts
from cohortcast.readers.table import labels_in

NAME = "observed_totals"


def read_observed(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """Cells in which a year has its sexes and ages, or its races, only if all its rows have them and none is absent."""
    cells = read_cells(paths, context, layouts.OBSERVED, selected=True)
    wanted = {"age": set(map(str, layouts.AGE_GROUPS)), "race": {race.casefold() for race in context.races}}
    for name, columns in (("age", ["sex", "age"]), ("race", ["race"])):
        given = cells[cells["year"].isin(cells.loc[cells[name].notna(), "year"].unique())]
        unlike = [year for year, rows in given.groupby("year") if _labels(rows, name, columns) != wanted[name]]
        if unlike and context.study.backtest.launch_years and len(wanted[name]) > 1:
            needs = "sex and five-year age group to 85+" if name == "age" else "race of the population"
            message = f"The {name}s of {some(unlike)} are not scored, since it does not have every {needs}."
            context.warn("observed_detail_unused", context.files_of(NAME), message)
        is_unused = cells["year"].isin(unlike) | cells[name].isna()
        cells = cells.assign(**{column: cells[column].mask(is_unused) for column in columns})
    return _summed(cells)


def _labels(rows: pd.DataFrame, name: str, columns: list[str]) -> set[str]:
    if rows[columns].isna().any(axis=None):
        return set()
    return {str(label).casefold() for label in labels_in(rows[name].astype("category"))}


def _summed(cells: pd.DataFrame) -> pd.DataFrame:
    keys = [name for name in cells.columns if name != "population"]
    return cells.groupby(keys, dropna=False, observed=True, as_index=False)[["population"]].sum()
