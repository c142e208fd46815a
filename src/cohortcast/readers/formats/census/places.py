"""Geoids that are given in pieces, with a column for the state, the county and so on."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from cohortcast.counties import county_exists
from cohortcast.problems import InputError, Problem
from cohortcast.readers.table import BadValueError, Header, Table

# The digits of each piece. A block's code begins with its block group's.
PLACE_DIGITS = {"state": 2, "county": 3, "tract": 6, "block_group": 1, "block": 4}
# The API's columns for places that cut across counties or tracts. Beside `state` and `county` they look like those.
OTHER_PLACES = re.compile(
    r"county_subdivision|cousub(fp)?|subminor_civil_division|place(fp|_remainder)?|consolidated_city|voting_district"
    r"|(school|congressional|state_legislative)_district\w*|zip_code_tabulation_area\w*|public_use_microdata_area"
    r"|urban_(area|rural)|(american_indian|alaska_native)_\w+|\w+_or_part"
)
# Some such places have ids as long as a county's or a tract's, and then only their names tell.
TOWN_DIGITS = 10
OTHER_NAMES = re.compile(
    r"^ZCTA|\bDistrict \w*\d|\((part|at Large)\)|\b(Metro|Micro|Urban|Urbanized) (Area|Cluster)\b"
    r"|^(?!Census Tract|Block |Tract )[^,;]+[,;][^,;]+[,;]"
)


def refuse_other_places(header: Header) -> None:
    """Refuse a table of towns, districts or other places that would pass for the counties or tracts that hold them."""
    rows = header.sheet.head[header.index + 1 :]

    def cells(name: str) -> list[str]:
        position = header.names.index(name)
        return [row[position] for row in rows if len(row) > position]

    def holds_codes(name: str) -> bool:
        return not rows or any(re.fullmatch(r"\w{0,3}\d+\w?", cell) for cell in cells(name))

    # A GEO_ID says its own level, and whole tracts may come with the code of the town that they lie in.
    if "geo_id" in header:
        return
    columns = [name for name in header.names if OTHER_PLACES.fullmatch(name) and holds_codes(name)]
    faults = [
        f"its rows are by {name.replace('_', ' ')}" for name in columns if "tract" not in header or "_or_" in name
    ]
    if "name" in header and "geoid" in header:
        names = (name for geoid, name in zip(cells("geoid"), cells("name"), strict=False) if len(geoid) <= TOWN_DIGITS)
        faults += [f"it has a row for {name!r}" for name in names if OTHER_NAMES.search(name)]
    if faults:
        remedy = (
            "Get the table for whole counties, tracts or block groups. For a population by town, list each town's "
            "ten-digit geoid and its county in inputs.areas"
        )
        raise InputError(Problem(header.sheet.name, "", faults[0], remedy))


def town_pieces(header: Header) -> list[str]:
    """The columns that make up towns' geoids, if the table is by town and the study has areas of its own."""
    pieces = ["state", "county", "county_subdivision"]
    return pieces if header.sheet.context.takes_own_areas and all(name in header for name in pieces) else []


def town_geoids(table: Table, pieces: Sequence[str]) -> np.ndarray:
    """Each row's area, which `areas` lists under the town's ten digits."""
    codes = [np.asarray(table.code(name, digits), object) for name, digits in zip(pieces, (2, 3, 5), strict=True)]
    table.check()
    geoids = pd.Series(np.add.reduce(codes)).map(table.context.own_areas)
    remedy = "List it there under its state, county and town codes together, or remove the row"
    table.report(pieces[-1], geoids.isna().to_numpy(), "is not a town that inputs.areas lists", remedy)
    table.check()
    return geoids.to_numpy(object)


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
