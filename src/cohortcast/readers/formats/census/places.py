"""Geoids that are given in pieces, with a column for the state, the county and so on."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from cohortcast.counties import county_exists
from cohortcast.readers.table import BadValueError, Header, Table

# The digits of each piece. A block's code begins with its block group's.
PLACE_DIGITS = {"state": 2, "county": 3, "tract": 6, "block_group": 1, "block": 4}


def place_pieces(table: Table) -> list[str]:
    """The columns that make up a table's geoids."""
    return [name for name in PLACE_DIGITS if name in table and not (name == "block_group" and "block" in table)]


def joined_geoids(table: Table, columns: Sequence[str], short_tracts: bool = False) -> np.ndarray:
    """Geoids from columns named for their levels. Raises the table's problems, since a bad code cannot be joined."""
    pieces = [
        _tracts_of_2000(table) if name == "tract" and short_tracts else table.code(name, PLACE_DIGITS[name])
        for name in columns
    ]
    table.check()
    return np.add.reduce([np.asarray(piece, object) for piece in pieces])


def record_county_names(header: Header, geoids: np.ndarray) -> None:
    """Keep the names that a file of estimates gives counties, unless they are known already."""
    context = header.sheet.context
    if "ctyname" in header and (context.study.synthetic or not all(map(county_exists, set(geoids)))):
        table = header.read(["state", "county", "ctyname"])
        names = zip(joined_geoids(table, ["state", "county"]), table.text("ctyname"), strict=True)
        context.county_names |= {geoid: name for geoid, name in names if pd.notna(name)}


def _tracts_of_2000(table: Table) -> pd.Categorical:
    """The API leaves the suffix 00 off the tracts of 2000, where a spreadsheet would take zeros from the left."""
    keeps_zeros = table.container == "JSON" or any(text.startswith("0") for text in table.columns["tract"].texts)

    def padded(text: str) -> str:
        if re.fullmatch(r"[0-9]{6}" + (r"|[0-9]{4}" if keeps_zeros else ""), text):
            return text.ljust(6, "0")
        raise BadValueError("is not a whole tract code", "Give the API's reply unchanged, or six digits")

    return table.parse("tract", padded)
