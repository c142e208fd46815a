"""The people, housing units and group quarters of blocks, from census tables."""

import pandas as pd

from cohortcast.problems import InputError, Problem
from cohortcast.readers.formats.census.cells import CensusSheet, geographies
from cohortcast.readers.formats.census.sex_by_age import is_race_table

CENSUS_TABLES = {"population": ["P1", "P12"], "housing_units": ["H1"], "group_quarters": ["P42"]}
# In 2020, group quarters are table P5 of the redistricting data and P18 of the DHC.
GROUP_QUARTERS_2020 = {"p18_001n": "P18", "p5_001n": "P5"}


def read_block_counts(census: CensusSheet) -> pd.DataFrame:
    """geoid, and whichever of the counts a sheet has."""
    sheet = census.header.sheet
    cells = {
        name: (table, 1) for name, tables in CENSUS_TABLES.items() for table in tables if (table, 1) in census.columns
    }
    for column, census_table in GROUP_QUARTERS_2020.items():
        is_dhc_p5 = census_table == "P5" and is_race_table(census.header)
        if column in census.header and not is_dhc_p5:
            cells.setdefault("group_quarters", (census_table, 1))
    if not cells:
        remedy = "Give P1 or P12 for population, H1 for housing units, and P42 (2010) or P18 (2020) for group quarters"
        raise InputError(
            Problem(sheet.name, "", f"table {', '.join(census.tables)} has no total that blocks need", remedy)
        )
    table = census.read(cells.values())
    levels, geoids = geographies(table)
    if not (levels == "block").any():
        raise InputError(Problem(sheet.name, "", "it has no blocks", "Download the table for census blocks"))
    counts = {name: census.add_up(table, [cell]) for name, cell in cells.items()}
    return table.frame(geoid=geoids, **counts)[levels == "block"]
