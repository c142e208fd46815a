"""The Census Bureau's county totals (`co-estYYYY-alldata`): people, births, deaths and group quarters by year."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.geography import code_within
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.places import joined_geoids, record_county_names
from cohortcast.readers.table import Header, Part, Sheet, no_rows, refuse_duplicates

MEASURES = {"popestimate": "population", "births": "births", "deaths": "deaths", "gqestimates": "group_quarters"}
YEARLY_COLUMN = re.compile(r"(popestimate|births|deaths|gqestimate)s?_?((?:19|20)\d\d)")
BASE_COLUMN = re.compile(r"(?:gq)?estimates?_?base_?(\d{4})|census_?(\d{4})_?pop")
EVENTS = ("births", "deaths")


def find_county_totals(sheets: list[Sheet]) -> list[Header]:
    """The header of each sheet that is such a file."""
    headers = (sheet.find_header(lambda names: {"state", "county"} <= {*names} and _columns(names)) for sheet in sheets)
    return [header for header in headers if header]


def read_county_totals(path: Path, headers: list[Header], wanted: list[str], context: ReadContext) -> list[Part]:
    """geoid, year, census (that the vintage starts from), vintage, population (NaN if absent) and `wanted`.

    Births and deaths are those of the twelve months to 30 June; the rest is as of 1 July.
    """
    parts = [_read(header, wanted) for header in headers]
    context.record(path, sum(len(part.frame) for part in parts), "Census county totals")
    return parts


def _columns(names: list[str]) -> dict[tuple[str, int], str]:
    matches = filter(None, map(YEARLY_COLUMN.fullmatch, names))
    return {(MEASURES.get(match[1], "group_quarters"), int(match[2])): match[0] for match in matches}


def _read(header: Header, wanted: list[str]) -> Part:
    columns = _columns(header.names)
    every_year = sorted({year for _, year in columns})
    bases = [int(match[1] or match[2]) for match in map(BASE_COLUMN.fullmatch, header.names) if match]
    census = min([*bases, every_year[0] // 10 * 10])
    years = [year for year in every_year if all((name, year) in columns for name in wanted)]
    if set(wanted) & set(EVENTS):
        # A vintage starts on 1 April, so its first year has the events of three months.
        years = [year for year in years if year > census]
    if not years:
        fault = f"this file of county totals has no whole year of {' and '.join(wanted)}".replace("_", " ")
        raise InputError(Problem(header.sheet.name, "", fault, "Give co-estYYYY-alldata with all its columns"))
    columns = {key: name for key, name in columns.items() if key[0] in ("population", *wanted) and key[1] in years}
    table = header.read(["state", "county"], columns.values())
    if len(table):
        table = table.where(code_within(pd.Index(joined_geoids(table, ["state", "county"])), "state") != "000")
    if not len(table):
        raise no_rows(header.sheet.name)
    geoids = joined_geoids(table, ["state", "county"])
    counts = {key: table.count(name) for key, name in columns.items()}
    refuse_duplicates([Part(table.name, table.frame(geoid=geoids))], ["geoid"])
    record_county_names(header, geoids)
    frames = [
        table.frame(
            geoid=geoids,
            year=year,
            census=census,
            vintage=every_year[-1],
            **{name: counts.get((name, year), np.nan) for name in ("population", *wanted)},
        )
        for year in years
    ]
    return Part(table.name, pd.concat(frames))
