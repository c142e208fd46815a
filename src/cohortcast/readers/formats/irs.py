"""The IRS's county-to-county migration files: state workbooks, the national fixed-width file and the CSV of 2011 on.

Each lists a county and then the other end of the move, whichever way people went, so the rows alone do not tell an
inflow file from an outflow file.
"""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from cohortcast.geography import code_within, state_of
from cohortcast.problems import InputError, Problem
from cohortcast.readers.formats.census.places import PLACE_DIGITS
from cohortcast.readers.table import Header, Part, Sheet, Table
from cohortcast.readers.table.text import TextSheet

Direction = Literal["in", "out"]

CODES = ["y1_statefips", "y1_countyfips", "y2_statefips", "y2_countyfips"]
_WORKBOOK_COLUMNS = [*CODES, "state", "county_name", "n1", "n2"]
_WITHHELD = ("d", "D", "(d)", "-1")
# The IRS's state codes for the nation, abroad, remainders and totals.
_NOT_STATES = ("00", "57", "58", "59", "63", "96", "97", "98")
_ALL_LEAVERS = "96000"
_RECORD = re.compile(r"(\d\d) (\d{3}) (\d\d) (\d{3}) .{35}[ \d-]{9}\d([ \d-]{10}\d)(?: |$)")


class IrsSheet(NamedTuple):
    """A sheet of county flows. `header` is None for the fixed-width file."""

    sheet: Sheet
    header: Header | None
    file_format: str
    direction: Direction | None
    year: int | None


def recognise(sheet: Sheet) -> IrsSheet | None:
    """The sheet's IRS layout, direction and year, or None if it holds no county flows."""
    names = [sheet.part, sheet.path.name]
    if isinstance(sheet, TextSheet) and any(_RECORD.match(line.rstrip()) for line in sheet.first_lines[:5]):
        return IrsSheet(sheet, None, "IRS fixed width", _direction(names), _year(names))
    if header := sheet.header(*CODES, "n2"):
        return IrsSheet(sheet, header, "IRS CSV", _csv_direction(header), _year(names))
    for reading in sheet.readings():
        start = next((index for index, row in enumerate(reading.head) if _is_county_flow(row)), None)
        titles = [cell for row in reading.head[: start or 0] for cell in row]
        if start and _has_workbook_headings(reading.head[:start]):
            columns = _WORKBOOK_COLUMNS + [f"other_{index}" for index in range(8, len(reading.head[start]))]
            # The first label wins: the 2017-18 County Outflow sheets repeat the inflow sheet's later headings.
            direction = _direction([sheet.part, *titles, sheet.path.name])
            return IrsSheet(sheet, reading.headed(columns, start), "IRS workbook", direction, _year([*titles, *names]))
    return None


def read(found: IrsSheet) -> Part:
    """A sheet's flows, classified, in the year that the study or else the file gives."""
    return Part(found.sheet.name, classified(_rows(found).assign(year=found.sheet.facts.year or found.year)))


def _rows(found: IrsSheet) -> pd.DataFrame:
    """origin, destination and persons (exemptions; NaN where withheld), with totals and remainders still in."""
    if found.header is None:
        assert isinstance(found.sheet, TextSheet)
        return _read_fixed_width(found.sheet)
    table = found.header.read(text=CODES, numbers=["n2"])
    persons = table.number("n2", missing=_WITHHELD)
    persons = np.where(persons == -1, np.nan, persons)
    table.report("n2", persons < 0, "is negative", "Give a count of people, or -1 where it is withheld")
    return table.frame(origin=_county(table, *CODES[:2]), destination=_county(table, *CODES[2:]), persons=persons)


def outflows(published: list[IrsSheet]) -> list[IrsSheet]:
    """The sheets of outflows, which a file must have."""
    if unknown := [found for found in published if found.direction is None]:
        fault = "neither its title nor its name says whether it holds inflows or outflows"
        raise InputError(Problem(unknown[0].sheet.name, "", fault, "If outflows, put `outflow` in the file's name"))
    if wanted := [found for found in published if found.direction == "out"]:
        return wanted
    fault = "it is an inflow file, which says where people came from and not where they go"
    raise InputError(Problem(published[0].sheet.name, "", fault, "Give the outflow file of the same years"))


def classified(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that count a county's movers to one county, its non-migrants or all its leavers."""
    rows = rows.astype({"origin": str, "destination": str, "year": "Int16"})
    destination = rows["destination"]
    kinds = {"stay": destination == rows["origin"], "all_leavers": destination == _ALL_LEAVERS}
    rows["kind"] = np.select([*kinds.values(), _is_county(destination)], [*kinds, "move"], "")
    return rows[_is_county(rows["origin"]) & (rows["kind"] != "") & rows["persons"].notna()]


def _is_county(geoids: pd.Series) -> pd.Series:
    return ~state_of(geoids).isin(_NOT_STATES) & (code_within(geoids, "state") != "000")


def _county(table: Table, state: str, county: str) -> np.ndarray:
    states, counties = table.code(state, PLACE_DIGITS["state"]), table.code(county, PLACE_DIGITS["county"])
    return np.char.add(np.asarray(states, str), np.asarray(counties, str))


def _is_county_flow(row: list[str]) -> bool:
    return len(row) >= len(_WORKBOOK_COLUMNS) and all(re.fullmatch(r"\d{1,3}", cell) for cell in row[:4])


def _has_workbook_headings(rows: list[list[str]]) -> bool:
    """Whether the titles are the IRS's, and any heading for people stands over the column that is read."""
    cells = [(index, cell.casefold()) for row in rows for index, cell in enumerate(row)]
    people = {index for index, cell in cells if re.fullmatch(r"(number\s+of\s+)?(exemptions|individuals)", cell)}
    return people == {_WORKBOOK_COLUMNS.index("n2")} if people else any("migration" in cell for _, cell in cells)


def _direction(labels: Iterable[str]) -> Direction | None:
    for label in labels:
        if match := re.search(r"(in|out)-?flow|county_?(in|out)", label.casefold()):
            return "in" if "in" in match.groups() else "out"
    return None


def _csv_direction(header: Header) -> Direction:
    """Only the far end of a move has a name column, and only it holds the codes for totals."""
    origin = header.names.index(CODES[0])
    origin_states = {cell for row in header.sheet.head[header.index + 1 :] for cell in row[origin : origin + 1]}
    names_origins = "y1_countyname" in header and "y2_countyname" not in header
    return "in" if names_origins or origin_states & {"96", "97", "98"} else "out"


def _year(labels: list[str]) -> int | None:
    """The later of a file's two years, from `2005-2006` or `0506`."""
    for label in labels:
        if match := re.search(r"(?:19|20)\d\d ?[-\N{EN DASH}] ?((?:19|20)\d\d)", label):
            return int(match[1])
        for first, second in re.findall(r"(?<!\d)(\d\d)(\d\d)(?!\d)", label):
            if (int(first) + 1) % 100 == int(second):
                return int(second) + (1900 if int(second) > 90 else 2000)
    return None


def _read_fixed_width(sheet: TextSheet) -> pd.DataFrame:
    lines = (line for block in sheet.blocks() for line in block.split(b"\n")[:-1])
    rows = {}
    for number, line in enumerate(lines, 1):
        match = _RECORD.match(sheet.decode(line).rstrip())
        if match and re.fullmatch(r" *(\d+|-1)", match[5]):
            rows[number] = (match[1] + match[2], match[3] + match[4], float(match[5]))
        elif line.strip(b" \t\x1a"):
            fault = "it is not a record of the IRS's fixed-width layout"
            raise InputError(Problem(sheet.name, f"row {number}", fault, "Get a fresh copy of the file"))
    frame = pd.DataFrame(list(rows.values()), index=list(rows), columns=["origin", "destination", "persons"])
    return frame.assign(persons=frame["persons"].where(frame["persons"] >= 0))
