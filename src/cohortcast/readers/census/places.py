"""Geoids that are given in pieces, with a column for the state, the county and so on."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from cohortcast.readers.table import Table

PLACE_DIGITS = {"state": 2, "county": 3, "tract": 6, "block_group": 1, "block": 4}


def place_pieces(table: Table) -> list[str]:
    """The columns that make up a table's geoids. A block's code begins with its block group's."""
    return [name for name in PLACE_DIGITS if name in table and not (name == "block_group" and "block" in table)]


def joined_codes(table: Table, pieces: Iterable[pd.Categorical]) -> np.ndarray:
    """Each row's codes end to end. Raises the table's problems, since a bad code cannot be joined."""
    codes = [np.asarray(piece, object) for piece in pieces]
    table.check()
    return np.add.reduce(codes)
