"""Joining the blocks of one year and race group, which may be split over files by place and by column."""

from collections.abc import Callable, Hashable, Iterable
from itertools import pairwise
from typing import TypeVar

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.formats.people.counts import FIVE_YEAR_CELLS, SEXES, TOTAL, Block, Cell
from cohortcast.readers.formats.people.labels import OPEN_ENDED, age_group

# Interpolated tables are rounded cell by cell.
ROUNDING = 1.0
GROUP_OF_CELL = {(cell.sex, cell.first): index for index, cell in enumerate(FIVE_YEAR_CELLS)}

Key = TypeVar("Key", bound=Hashable)


def grouped(blocks: Iterable[Block], key: Callable[[Block], Key]) -> dict[Key, list[Block]]:
    """Blocks by a key."""
    groups: dict[Key, list[Block]] = {}
    for block in blocks:
        groups.setdefault(key(block), []).append(block)
    return groups


def sources(blocks: Iterable[Block]) -> str:
    """The files of some blocks, for a message."""
    return some(list(dict.fromkeys(block.source for block in blocks)), 3)


def join(blocks: list[Block], by_cell: bool) -> pd.DataFrame:
    """People by geoid, in a column for each of FIVE_YEAR_CELLS or in one for the total."""
    tables = [_table(pieces, by_cell) for pieces in grouped(blocks, lambda block: block.table).values()]
    joined = tables[0]
    for table in tables[1:]:
        shared = joined.index.intersection(table.index)
        differs = ((joined.loc[shared] - table.loc[shared]).abs() > ROUNDING).any(axis="columns")
        if differs.any():
            names = " and ".join(dict.fromkeys(block.table for block in blocks))
            fault = f"tables {names} disagree about {some(shared[differs].tolist())}"
            raise InputError(Problem(sources(blocks), f"year {blocks[0].year}", fault, "Keep one of them"))
        joined = pd.concat([joined, table.drop(shared)]).sort_index()
    return joined


def _table(pieces: list[Block], by_cell: bool) -> pd.DataFrame:
    geoids = pieces[0].geoids.append([piece.geoids for piece in pieces[1:]]).unique().sort_values()
    counts: dict[Cell, np.ndarray] = {}
    for piece in pieces:
        rows = geoids.get_indexer(piece.geoids)
        for cell, column in piece.counts.items():
            if cell not in counts:
                counts[cell] = np.full(len(geoids), np.nan)
            known = counts[cell][rows]
            if (differs := np.abs(known - column) > 0).any():
                fault = f"the files give different counts for {some(piece.geoids[differs].tolist())}"
                raise _refusal(pieces, fault, "Keep one file for each table, year and place, and check their years")
            counts[cell][rows] = np.where(np.isnan(column), known, column)
    # Nominal time series leave a row blank in years when the area did not exist.
    exists = ~np.logical_and.reduce([np.isnan(column) for column in counts.values()])
    if not exists.all():
        geoids, counts = geoids[exists], {cell: column[exists] for cell, column in counts.items()}
    total = counts.pop(TOTAL, None)
    if total is not None and not by_cell and (_first_gap(counts) or not len(geoids)):
        _refuse_blanks(total, geoids, pieces)
        return pd.DataFrame({0: total}, index=geoids)
    if gap := _first_gap(counts):
        remedy = "Give every sex-by-age column of the table; they may be split over several files"
        raise _refusal(pieces, f"it has no counts by age for {gap}", remedy)
    groups = np.zeros((len(FIVE_YEAR_CELLS), len(geoids)))
    for cell, column in counts.items():
        groups[GROUP_OF_CELL[cell.sex, age_group(cell.first)]] += column
    sums = groups.sum(axis=0)
    _refuse_blanks(sums, geoids, pieces)
    if total is not None and (differs := np.abs(sums - total) > ROUNDING).any():
        fault = f"the cells of {some(geoids[differs].tolist())} do not add up to the table's total"
        raise _refusal(pieces, fault, "Download it again, and leave its counts as they are")
    return pd.DataFrame(groups.T if by_cell else sums, index=geoids, copy=False)


def _first_gap(cells: Iterable[Cell]) -> str:
    for sex in SEXES:
        bands = sorted((cell.first, cell.last) for cell in cells if cell.sex == sex)
        for (_, last), (first, _) in pairwise([(0, -1), *bands, (OPEN_ENDED + 1, 0)]):
            if first != last + 1:
                return f"{sex}s aged {last + 1}"
    return ""


def _refuse_blanks(counts: np.ndarray, geoids: pd.Index, pieces: list[Block]) -> None:
    if np.isnan(counts).any():
        fault = f"some counts are missing for {some(geoids[np.isnan(counts)].tolist())}"
        raise _refusal(pieces, fault, "Download it again; files that split a table must cover the same places")


def _refusal(pieces: list[Block], fault: str, remedy: str) -> InputError:
    return InputError(Problem(sources(pieces), f"table {pieces[0].table}, year {pieces[0].year}", fault, remedy))
