"""Hauer's (2019) county projections under the Shared Socioeconomic Pathways."""

import re

import numpy as np

from cohortcast.readers.formats.people.counts import FIVE_YEAR_CELLS, TOTAL, Block, by_year
from cohortcast.readers.formats.people.layouts import Layout
from cohortcast.readers.formats.people.races import EVERYONE, HISPANIC, WHITE_NOT_HISPANIC, people
from cohortcast.readers.table import Part, Sheet, refuse_duplicates

SCENARIO = re.compile(r"ssp[1-5]")
SCENARIO_AND_YEAR = re.compile(r"(ssp[1-5])_?(2\d{3})")
BLACK_NOT_HISPANIC = people("black", hispanic=False)
RACES = {
    1: WHITE_NOT_HISPANIC,
    2: BLACK_NOT_HISPANIC,
    3: HISPANIC,
    4: EVERYONE - WHITE_NOT_HISPANIC - BLACK_NOT_HISPANIC - HISPANIC,
}
LAST_CODES = {"sex": 2, "race": 4, "age": 18}


def read_cells(sheet: Sheet, layout: Layout, siblings: list[Sheet]) -> list[Block] | None:
    """SSP_asrc.csv: a row for each county, year, sex, race and age, and a column for each scenario."""
    header = sheet.header("geoid", "year", *LAST_CODES)
    scenarios = [name for name in header.names if SCENARIO.fullmatch(name)] if header else []
    if not header or not scenarios:
        return None
    table = header.read(["geoid", "year"], [*LAST_CODES, *scenarios])
    codes = {}
    for name, last in LAST_CODES.items():
        numbers = table.number(name)
        is_code = np.isin(numbers, range(1, last + 1))
        table.report(name, ~is_code & ~np.isnan(numbers), f"is not a code from 1 to {last}", "Give the file unchanged")
        codes[name] = np.where(is_code, numbers, 0).astype(np.int8)
    geoids, years = table.geoid(levels=["county"]), table.year()
    counts = {name: table.count(name) for name in scenarios}
    refuse_duplicates([Part(table.name, table.frame(geoid=geoids, year=years, **codes))], ["geoid", "year", *codes])
    cell_codes = (codes["sex"] - 1) * LAST_CODES["age"] + codes["age"] - 1
    masks = {races: codes["race"] == code for code, races in RACES.items()}
    blocks = [
        Block(table.name, "SSP_asrc", year, places, spread(counts[name], mask), races, scenario=name.upper())
        for year, places, spread in by_year(geoids, years, cell_codes, FIVE_YEAR_CELLS, absent=0.0)
        for name in scenarios
        for races, mask in masks.items()
    ]
    absent = sum(len(block.geoids) for block in blocks) * len(FIVE_YEAR_CELLS) // len(scenarios) - len(table)
    if absent:
        table.warn("control_cells_absent", f"{absent:,} cells have no row and count as zero. Is the file whole?")
    return blocks


def read_totals(sheet: Sheet, layout: Layout, siblings: list[Sheet]) -> list[Block] | None:
    """SEDAC's workbook: a row for each county, and columns such as `ssp22050`."""
    header = sheet.find_header(
        lambda names: "geoid" in names and any(map(SCENARIO_AND_YEAR.fullmatch, names)), {"geoid": ["geoid10"]}
    )
    if header is None:
        return None
    columns = {name: match for name in header.names if (match := SCENARIO_AND_YEAR.fullmatch(name))}
    # The second id column is blank or 0 for the counties that have no projection.
    geoid = "geoid10" if "geoid10" in header else "geoid"
    table = header.read([geoid], columns)
    rows = table.frame(geoid=table.geoid(geoid, ["county"]), **{name: table.count(name) for name in columns})
    refuse_duplicates([Part(table.name, rows)], ["geoid"])
    geoids = rows.set_index("geoid").index.astype("str")
    return [
        Block(
            table.name, "SSP totals", int(match[2]), geoids, {TOTAL: rows[name].to_numpy()}, scenario=match[1].upper()
        )
        for name, match in columns.items()
    ]
