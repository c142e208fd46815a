"""IPUMS NHGIS extracts: time series and source tables, zipped or not."""

import re
from dataclasses import replace

import numpy as np

from cohortcast.geography import ALL_LEVELS
from cohortcast.problems import InputError, Problem
from cohortcast.readers.formats.census.sex_by_age import CELL_OF_NUMBER
from cohortcast.readers.formats.census.variables import Period
from cohortcast.readers.formats.nhgis import series, sources
from cohortcast.readers.formats.nhgis.sources import SourceTable
from cohortcast.readers.formats.people.counts import FIVE_YEAR_CELLS, Block, Measure, wide_blocks
from cohortcast.readers.formats.people.layouts import Layout
from cohortcast.readers.formats.people.races import EVERYONE
from cohortcast.readers.table import Header, Sheet, Table
from cohortcast.readers.table.values import parse_year

# Table P12 of 2010 and of 2020, which can be read with no description at all.
P12_CODES = ("h76", "u7s")
UNIVERSES = {"people": "Total population", "households": "Population in households"}
PERIOD = re.compile(r"(\d{4})-(\d{4})")


def read(sheet: Sheet, layout: Layout, siblings: list[Sheet]) -> list[Block] | None:
    """The blocks of one CSV of an extract."""
    header = sheet.header("gisjoin")
    if header is None or "population" in header:
        return None
    time_series = series.measures(header.names, layout)
    measures = time_series or _source_measures(header, layout, siblings)
    if not measures:
        return []
    year = next((name for name in ("datayear", "year") if name in header), None)
    if all(measure.year for measure in measures.values()):
        year = None
    elif year is None:
        raise InputError(Problem(sheet.name, "", "there is no column YEAR or DATAYEAR", "Give the extract unchanged"))
    table = header.read([name for name in ("gisjoin", year, "geogyear") if name and name in header], measures)
    if time_series and year:
        # Survey periods share some time series with the censuses.
        table = table.where(~table.matches(year, PERIOD.fullmatch))
    # Areas that were gone before FIPS codes came have NHGIS codes of their own.
    historical = table.matches("gisjoin", lambda text: re.fullmatch(r"G\d\d5(\d{4})?|G\d{6}[1-9]", text))
    if historical.any():
        table.warn("historical_areas_skipped", f"{historical.sum():,} rows have no FIPS code and were left out.")
        table = table.where(~historical)
    years = _years(table, year) if year else np.zeros(len(table), np.int16)
    blocks = wide_blocks(table, measures, table.geoid("gisjoin", ALL_LEVELS), years, missing=["", "."])
    if "geogyear" in table and len(table):
        boundaries_year = int(table.year("geogyear")[0])
        table.check()
        return [replace(block, boundaries_year=boundaries_year) for block in blocks]
    periods = [_period(text) for text in table.columns[year].texts] if year else []
    boundaries = {period.middle: period.boundaries_year for period in periods if period}
    return [replace(block, boundaries_year=boundaries.get(block.year)) for block in blocks]


def _period(text: str) -> Period | None:
    match = PERIOD.fullmatch(text)
    return match and Period(parse_year(match[1]), parse_year(match[2]))


def _years(table: Table, name: str) -> np.ndarray:
    def middle(text: str) -> int:
        if period := _period(text):
            table.warn("survey_estimates", f"Its survey estimates for {text} are taken as {period.middle}.")
            return period.middle
        return parse_year(text)

    years = table.parse(name, middle)
    table.check()
    return np.asarray(years, np.int16)


def _source_measures(header: Header, layout: Layout, siblings: list[Sheet]) -> dict[str, Measure]:
    columns = [name for name in header.names if sources.COLUMN.fullmatch(name)]
    codebook = sources.find_codebook(header.sheet, siblings) if columns else None
    if codebook is not None:
        described = [sources.measures(table, layout) for table in sources.parse_codebook(codebook)]
        if layout.universe == "group_quarters":
            described = [each for each in described if each][:1]
        return {name: measure for each in described for name, measure in each.items()}
    known = {
        f"{code}{number:03}": Measure(code.upper(), EVERYONE, cell)
        for code in P12_CODES
        for number, cell in CELL_OF_NUMBER.items()
        if f"{code}001" in header and layout.universe == "people"
    }
    if known:
        others = [name for name in columns if name.endswith("049") and name not in known]
        if others and "race" in layout.dimensions:
            message = "With no codebook only table P12 could be read, so any tables by race were left out."
            header.sheet.context.warn("codebook_absent", header.sheet.name, message)
        return known
    return _from_descriptive_row(header, columns, layout) if columns else {}


def _from_descriptive_row(header: Header, columns: list[str], layout: Layout) -> dict[str, Measure]:
    """The one sex-by-age table of a file. Its labels do not say whom it counts."""
    sheet, labels, tables = header.sheet, header.descriptions, dict[str, SourceTable]()
    for name in columns:
        table = tables.setdefault(name[:-3], SourceTable(universe=UNIVERSES.get(layout.universe, "")))
        table.labels[name] = labels.get(name, "?")
    found = [sources.measures(table, layout) for table in tables.values()]
    found = [measures for measures in found if len(measures) >= len(FIVE_YEAR_CELLS)]
    if len(found) != 1:
        remedy = "Give the extract's zip, or keep its _codebook.txt beside the CSV under the same name"
        raise InputError(Problem(sheet.name, "", "its NHGIS tables cannot be told without the codebook", remedy))
    message = f"With no codebook, its sex-by-age table was taken to count: {UNIVERSES[layout.universe].lower()}."
    sheet.context.warn("codebook_absent", sheet.name, message)
    return found[0]
