"""The numbered cells of census and ACS tables, as data.census.gov, FactFinder and the Census API give them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cohortcast.geography import ALL_LEVELS, DIGITS, level_of
from cohortcast.readers.formats.census.missing import WITHHELD, estimates
from cohortcast.readers.formats.census.places import (
    OTHER_NAMES,
    PLACE_DIGITS,
    joined_geoids,
    place_pieces,
    refuse_other_places,
)
from cohortcast.readers.formats.census.tidycensus import widened
from cohortcast.readers.formats.census.variables import parse_variable, survey_period
from cohortcast.readers.table import BadValueError, Header, Sheet, Table, column_name
from cohortcast.readers.table.geoids import SUMMARY_LEVELS

Cell = tuple[str, int]

GEO_ID = re.compile(r"(\d{3})\w{2,4}US(\w*)")
URBAN_AREA = "urban_area"
LEVEL_OF_CODE = SUMMARY_LEVELS | {"400": URBAN_AREA}
URBAN_NAME = re.compile(r"\bUrban(ized)? (Area|Cluster)\b")
ID_DIGITS = DIGITS | {URBAN_AREA: 5}


@dataclass(frozen=True)
class CensusSheet:
    """A sheet of census cells. `columns` gives the column of each (table, cell number), such as ("P12", 1)."""

    header: Header
    columns: dict[Cell, str]

    @property
    def tables(self) -> list[str]:
        return sorted({table for table, _ in self.columns})

    def read(self, cells: Iterable[Cell]) -> Table:
        """The geography and these cells."""
        geography = ["geo_id"] if "geo_id" in self.header else [URBAN_AREA, *PLACE_DIGITS]
        if not any(name in self.header for name in geography):
            geography = ["geoid"]
        elif URBAN_AREA not in self.header:
            refuse_other_places(self.header)
        text = [name for name in [*geography, "name"] if name in self.header]
        return self.header.read(text, sorted({self.columns[cell] for cell in cells}))

    def add_up(self, table: Table, cells: Iterable[Cell]) -> np.ndarray:
        """The sum of cells in each row. NaN where one is withheld."""
        total = np.zeros(len(table))
        for cell in cells:
            counts = estimates(table, self.columns[cell], WITHHELD)
            table.report(self.columns[cell], counts < 0, "is negative", "Give the file as it was published")
            total += counts
        return total


def find_census_sheet(sheet: Sheet) -> CensusSheet | None:
    """The sheet's census cells, if it has some and a geography for them."""
    sheet = widened(sheet)
    # FactFinder numbers cells without their table, which only the file's name gives.
    stated = sheet.facts.table or f"{sheet.part} {sheet.path.name}"
    named = re.search(r"(?i)(?<![a-z\d])([bc]\d{5}|[ph]\d{1,2})(?![a-z\d])", stated)
    default_table = named[1].upper() if named else "unnamed"
    header = sheet.find_header(lambda names: any(_cell(name, default_table) for name in names))
    if header is None:
        return None
    columns = {cell: name for name in header.names if (cell := _cell(name, default_table))}
    for index, row in enumerate(header.sheet.head[header.index + 1 :], header.index + 1):
        position = next((position for position, text in enumerate(row) if GEO_ID.fullmatch(text)), None)
        if position is not None:
            names = [_geography_name(name) for name in header.names]
            names[position] = "geo_id"
            return CensusSheet(header.sheet.headed(names, start=index), columns)
    has_places = URBAN_AREA in header or "state" in header or ("geoid" in header and "name" in header)
    return CensusSheet(header, columns) if has_places else None


def _geography_name(name: str) -> str:
    return {"geo_id": "", "geo_display_label": "name"}.get(name, name)


def _cell(name: str, default_table: str) -> Cell | None:
    if variable := parse_variable(name):
        is_wanted = variable.style == "acs" or (variable.series != "PCT" and not variable.letter)
        return (variable.table + variable.letter, variable.cell) if is_wanted else None
    if match := re.fullmatch(r"hd01_vd(\d\d)|vd(\d\d)|d(\d{3})", name):
        return default_table, int(match[1] or match[2] or match[3])
    return None


def geographies(table: Table) -> tuple[np.ndarray, np.ndarray]:
    """Each row's level (a census level, `urban_area` or `other`) and its id."""
    if "geo_id" in table:
        levels = table.parse("geo_id", lambda text: _split_geo_id(text)[0])
        table.check()
        ids: Any = table.parse("geo_id", lambda text: _split_geo_id(text)[1])
        return np.asarray(levels, object), np.asarray(ids, object)
    if "geoid" in table:
        return _named_geographies(table)
    if URBAN_AREA in table:
        level, is_whole = URBAN_AREA, "state" not in table
        ids = table.code(URBAN_AREA, ID_DIGITS[URBAN_AREA])
        table.check()
    else:
        pieces = place_pieces(table)
        level = pieces[-1]
        is_whole = sum(PLACE_DIGITS[name] for name in pieces) == DIGITS[level]
        ids = joined_geoids(table, pieces, short_tracts=table.container == "JSON")
    return np.full(len(table), level if is_whole else "other", object), np.asarray(ids, object)


def _named_geographies(table: Table) -> tuple[np.ndarray, np.ndarray]:
    """An urban area's bare code is as long as a county's, so the names tell them apart."""
    is_urban = table.matches("name", URBAN_NAME.search) & ~table.matches("name", lambda name: "(part)" in name)
    is_census = ~table.matches("name", OTHER_NAMES.search)
    levels, ids = np.full(len(table), "other", object), np.full(len(table), "", object)
    levels[is_urban], ids[is_urban] = URBAN_AREA, table.where(is_urban).code("geoid", ID_DIGITS[URBAN_AREA])
    ids[is_census] = table.where(is_census).geoid("geoid", ALL_LEVELS)
    table.check()
    levels[is_census] = [level_of(geoid) for geoid in ids[is_census]]
    return levels, ids


def _split_geo_id(text: str) -> tuple[str, str]:
    match = GEO_ID.fullmatch(text)
    if not match:
        raise BadValueError("is not a Census Bureau GEO_ID", "Give the file as it was published")
    level = LEVEL_OF_CODE.get(match[1], "other")
    # A geographic component, such as a county's rural part, has digits in place of the last 00.
    is_whole = text.partition("US")[0].endswith("00") and len(match[2]) == ID_DIGITS.get(level)
    return level if is_whole else "other", match[2]


def stated_year(census: CensusSheet) -> int | None:
    """The year at which the data sits, which for the ACS is the middle of its period. None if nothing says."""
    sheet = census.header.sheet
    name = column_name(f"{sheet.part} {sheet.path.name}")
    if period := survey_period(name):
        return period.middle
    if match := re.search(r"dec_([012]0)_(?:sf1|pl)|decennial[a-z]+1?20([012]0)", name):
        return 2000 + int(match[1] or match[2])
    if any(table[0] not in "PH" for table in census.tables):
        return None
    # Only the 2020 census ends its variables with N.
    if all(column.endswith("n") for column in census.columns.values()):
        return 2020
    for text in (name, sheet.path.resolve().parent.name):
        if len(years := set(re.findall(r"(?<!\d)20[01]0(?!\d)", text))) == 1:
            return int(years.pop())
    return None
