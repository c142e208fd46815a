"""Census tables from the Data API, data.census.gov and American FactFinder."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from cohortcast.geography import ALL_LEVELS
from cohortcast.problems import InputError, Problem
from cohortcast.readers.formats.census.places import (
    PLACE_DIGITS,
    joined_geoids,
    place_pieces,
    refuse_other_places,
    town_geoids,
    town_pieces,
)
from cohortcast.readers.formats.census.tidycensus import widened
from cohortcast.readers.formats.census.variables import Period, Variable, parse_variable, survey_period
from cohortcast.readers.formats.people.counts import CELLS_OF_23_AGES, TOTAL, Block, Measure, wide_blocks
from cohortcast.readers.formats.people.layouts import Layout
from cohortcast.readers.formats.people.races import EVERYONE, HISPANIC, RACES, people
from cohortcast.readers.table import Header, Sheet, Table, categorical

FACTFINDER_VARIABLE = re.compile(r"d(0\d\d)|vd(\d\d)")
CELL_OF_NUMBER = {1: TOTAL} | dict(zip([*range(3, 26), *range(27, 50)], CELLS_OF_23_AGES, strict=True))
RACES_OF_LETTER = {
    "": EVERYONE,
    **{letter: people(race) for letter, race in zip("ABCDEFG", RACES, strict=True)},
    "H": HISPANIC,
    **{letter: people(race, hispanic=False) for letter, race in zip("IJKLMNO", RACES, strict=True)},
}
SEX_BY_AGE = {"P12": "people", "B01001": "people", "PCT13": "households"}
GROUP_QUARTERS_TABLES = {"P37": 2000, "P42": 2010, "P18": 2020, "P5": 2020}


def read(sheet: Sheet, layout: Layout, siblings: list[Sheet]) -> list[Block] | None:
    """The blocks of a Census table."""
    sheet = widened(sheet)
    header = _factfinder_header(sheet) or sheet.find_header(
        lambda names: {"geo_id", "geoid", "state"} & set(names) and any(map(_variable, names))
    )
    if header is None:
        return None
    measures = {name: measure for name in header.names if (measure := _measure(name, header, layout))}
    if not measures:
        return []
    if not (towns := town_pieces(header)):
        refuse_other_places(header)
    whole_id = "geo_id" if "geo_id" in header else "geoid" if "geoid" in header and "tract" not in header else None
    places = towns or ([whole_id] if whole_id else [name for name in PLACE_DIGITS if name in header])
    has_years = "year" in header and sheet.facts.year is None
    table = header.read(places + (["year"] if has_years else []), measures)
    column = next(iter(measures))
    years = table.year() if has_years else np.full(len(table), _year(sheet, column), np.int16)
    if towns:
        geoids: Any = town_geoids(table, towns)
    else:
        geoids = table.geoid(whole_id, ALL_LEVELS) if whole_id else _joined_geoids(table, years)
    blocks = wide_blocks(table, measures, geoids, years)
    if not column.startswith("b"):
        return blocks
    # Only the five-year survey has tracts and block groups.
    named = _survey(sheet)
    return [
        replace(block, boundaries_year=(named or Period(block.year - 2, block.year + 2)).boundaries_year)
        for block in blocks
    ]


def _survey(sheet: Sheet) -> Period | None:
    names = (sheet.part, sheet.path.name, sheet.path.resolve().parent.name)
    return next(filter(None, map(survey_period, names)), None)


def _variable(name: str) -> Variable | None:
    """A column's variable, if it is of a table that counts people."""
    variable = parse_variable(name)
    if variable is None or variable.series in ("P", "PCT"):
        return variable
    return variable if variable.table in ("B01001", "B01003") and not variable.letter and name.endswith("e") else None


def _measure(name: str, header: Header, layout: Layout) -> Measure | None:
    variable = _variable(name)
    if variable is None:
        return None
    style, _, table, letter, number = variable
    if layout.universe == "group_quarters":
        year = 2020 if style == "2020" else _stated_year(header.sheet) or min(GROUP_QUARTERS_TABLES.get(table, 0), 2010)
        wanted = GROUP_QUARTERS_TABLES.get(table) == year and (letter, number) == ("", 1)
        if table == "P5":
            wanted &= not is_race_table(header) and ("p5_010n" in header or "decennialpl" in header.sheet.name.lower())
    elif table in ("P1", "B01003"):
        wanted = layout.universe == "people" and not layout.dimensions and number == 1
    else:
        wanted = SEX_BY_AGE.get(table) == layout.universe and number in CELL_OF_NUMBER
    if not wanted or letter not in RACES_OF_LETTER:
        return None
    return Measure(table + letter, RACES_OF_LETTER[letter], CELL_OF_NUMBER[number])


def is_race_table(header: Header) -> bool:
    """Whether a table P5 of 2020 is the DHC's 17 cells of race, and not the redistricting file's group quarters."""
    sheet = header.sheet
    is_long = any(f"p5_{cell:03}n" in header for cell in range(11, 18))
    return is_long or "dhc" in f"{sheet.part} {sheet.path.name}".lower()


def _stated_year(sheet: Sheet) -> int | None:
    """The census year, from the study or else from the name of the file or of its folder."""
    if year := sheet.facts.year:
        return year
    for name in (sheet.part, sheet.path.name, sheet.path.resolve().parent.name):
        found = re.findall(r"(?i)(?:(?<!\d)|(?<=sf1))20([01])0(?![\d-]\d\d-|\d)|dec_([01])0_", name)
        if len(years := {2000 + 10 * int(long or short) for long, short in found}) == 1:
            return years.pop()
    return None


def _year(sheet: Sheet, column: str) -> int:
    style, _, table, _, _ = _variable(column) or ("", "", "", "", 0)
    year = sheet.facts.year
    if style == "acs":
        if not year and (period := _survey(sheet)):
            year = period.middle
            sheet.context.warn("survey_estimates", sheet.name, f"Its survey estimates are taken as {year}.")
    else:
        year = year or (2020 if style == "2020" else _stated_year(sheet) or GROUP_QUARTERS_TABLES.get(table))
    if year is None:
        remedy = f"Set reading.files to {{{sheet.path.name}: {{year: 2010}}}}, or put the census year in its name"
        if style == "acs":
            remedy = "Put the survey in its name, as in acs5_2020 for the five years that end in 2020"
        raise InputError(Problem(sheet.name, "", "nothing in it says which year it counts", remedy))
    return year


def _joined_geoids(table: Table, years: np.ndarray) -> pd.Categorical:
    places = place_pieces(table)
    expected = [name for name in PLACE_DIGITS if name in places or name != "block_group"][: len(places)]
    if places != expected:
        fault = f"its places are given by {', '.join(places)} alone"
        raise InputError(Problem(table.name, "", fault, "Give state, county, tract and block group columns"))
    codes, geoids = pd.factorize(joined_geoids(table, places, short_tracts=(years == 2000).all()))
    return categorical(list(geoids), codes)


def _factfinder_header(sheet: Sheet) -> Header | None:
    """A FactFinder header under the API's names. The table is in the file's name only."""
    ids = sheet.header("geo_id")
    header = ids and ids.sheet.find_header(lambda names: "d001" in names or "vd01" in names)
    if not ids or not header:
        return None
    stated = sheet.facts.table
    match = re.search(r"(?i)(?<![a-z])(pct|p)0*(\d{1,2})([a-z]?)(?![a-z\d])", stated or sheet.part or sheet.path.name)
    if match is None:
        remedy = f"Keep FactFinder's name, or set reading.files to {{{sheet.path.name}: {{table: P12, year: 2010}}}}"
        raise InputError(Problem(sheet.name, "", "nothing in it says which census table it is", remedy))
    table = f"{match[1]}{int(match[2]):03}{match[3]}".lower()
    names = [
        f"{table}{int(cell[1] or cell[2]):03}" if (cell := FACTFINDER_VARIABLE.fullmatch(name)) else ""
        for name in header.names
    ]
    position, head = ids.names.index("geo_id"), header.sheet.head
    names[position] = "geo_id"
    start = max(header.index, ids.index) + 1
    while start < len(head) and head[start][position : position + 1] in ([], [""], ["Id"]):
        start += 1
    return header.sheet.headed(names, start)
