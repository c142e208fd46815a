"""Blocks: what one published table says about one year and race group."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from cohortcast.readers.formats.people.labels import OPEN_ENDED
from cohortcast.readers.formats.people.layouts import AGE_GROUPS
from cohortcast.readers.formats.people.races import EVERYONE, People
from cohortcast.readers.table import Part, Table, refuse_duplicates

SEXES = ("male", "female")


class Cell(NamedTuple):
    """A sex and a band of ages."""

    sex: str
    first: int
    last: int


TOTAL = Cell("", 0, OPEN_ENDED)


def sex_by_age(firsts: Sequence[int], sexes: Sequence[str] = SEXES) -> list[Cell]:
    """The cells of a table whose age bands start at these ages, males first."""
    bands = [(first, following - 1) for first, following in pairwise([*firsts, OPEN_ENDED + 1])]
    return [Cell(sex, *band) for sex in sexes for band in bands]


FIVE_YEAR_CELLS = sex_by_age(AGE_GROUPS)
CELLS_OF_22_AGES = sex_by_age(sorted([*AGE_GROUPS, 18, 21, 22, 62]))
CELLS_OF_23_AGES = sex_by_age(sorted([*AGE_GROUPS, 18, 21, 22, 62, 67]))


@dataclass(frozen=True)
class Block:
    """Counts for each of `geoids` in some cells. NaN is a count that the file lacks.

    coded: the people that the source's race codes allow; SEER has nobody of two or more races.
    vintage: of county estimates. counted_from: the census that they carry forward, unless they are intercensal.
    boundaries_year: of the census whose areas are used, where the file says.
    """

    source: str
    table: str
    year: int
    geoids: pd.Index
    counts: Mapping[Cell, np.ndarray]
    races: People = EVERYONE
    coded: People = EVERYONE
    scenario: str = ""
    vintage: int = 0
    counted_from: int = 0
    boundaries_year: int | None = None


def within(block: Block, keep: np.ndarray) -> list[Block]:
    """A block cut to the masked places, if any is left."""
    if keep.all():
        return [block]
    counts = {cell: column[keep] for cell, column in block.counts.items()}
    return [replace(block, geoids=block.geoids[keep], counts=counts)] if keep.any() else []


class Measure(NamedTuple):
    """What a column of a wide table counts. Columns of one measure add up. `year` is None if rows give it."""

    table: str
    races: People
    cell: Cell
    year: int | None = None
    coded: People = EVERYONE


def wide_blocks(
    table: Table,
    measures: Mapping[str, Measure],
    geoids: pd.Categorical,
    years: np.ndarray,
    missing: Sequence[str] = (),
) -> list[Block]:
    """The blocks of a table with a row for each place and a column for each measure."""
    counts = {name: table.count(name, missing) for name in measures}
    refuse_duplicates([Part(table.name, table.frame(geoid=geoids, year=years))], ["geoid", "year"])
    blocks = []
    for row_year in np.unique(years).tolist():
        rows = slice(None) if (years == row_year).all() else years == row_year
        grouped: dict[tuple[str, People, People, int], dict[Cell, np.ndarray]] = {}
        for name, measure in measures.items():
            cells = grouped.setdefault((measure.table, measure.races, measure.coded, measure.year or row_year), {})
            column = counts[name][rows]
            cells[measure.cell] = cells[measure.cell] + column if measure.cell in cells else column
        places = pd.Index(geoids[rows]).astype("str")
        blocks += [
            Block(table.name, code, year, places, cells, races, coded)
            for (code, races, coded, year), cells in grouped.items()
        ]
    return blocks


def by_year(
    geoids: pd.Categorical, years: np.ndarray, cell_codes: np.ndarray, cells: Sequence[Cell], absent: float
) -> Iterator[tuple[int, pd.Index, Callable[..., dict[Cell, np.ndarray]]]]:
    """For each year of a long table: its places, and a function that spreads a column (masked) over `cells`."""
    for year in np.unique(years).tolist():
        rows = np.flatnonzero(years == year)
        used, places = np.unique(geoids.codes[rows], return_inverse=True)

        def spread(
            counts: np.ndarray, mask: np.ndarray | None = None, rows: np.ndarray = rows, places: np.ndarray = places
        ) -> dict[Cell, np.ndarray]:
            chosen = slice(None) if mask is None else mask[rows]
            matrix = np.full((len(cells), places.max() + 1), absent)
            matrix[cell_codes[rows[chosen]], places[chosen]] = counts[rows[chosen]]
            return dict(zip(cells, matrix, strict=True))

        yield year, geoids.categories[used], spread
