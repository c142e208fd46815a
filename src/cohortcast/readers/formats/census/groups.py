"""Counts of the four population groups from the tables that the Census Bureau publishes."""

import numpy as np
import pandas as pd

from cohortcast.geography import county_of
from cohortcast.problems import InputError, Problem
from cohortcast.readers.formats.census.cells import URBAN_AREA, Cell, CensusSheet, geographies, stated_year
from cohortcast.readers.formats.census.urban_ids import URBAN_CLUSTER
from cohortcast.readers.table import Header, Part, Sheet, Table
from cohortcast.settings.urban import POVERTY_RATIOS

SENIOR_CELLS = [*range(20, 26), *range(44, 50)]
DISABLED_CELLS = [*range(4, 20, 3), *range(23, 39, 3)]
URBANIZED_AREA_CODE = "75"


def _recipes(low_income_ratio: float) -> list[tuple[str, list[Cell]]]:
    """Each way to count a group, as the cells to add. The first that a file allows is used."""
    recipes = [
        *(("total", table, [1]) for table in ("B01003", "B01001", "P1", "P12")),
        *(("senior", table, SENIOR_CELLS) for table in ("B01001", "P12")),
        ("disabled", "B18101", DISABLED_CELLS),
        ("low_income", "C17002", list(range(2, 3 + POVERTY_RATIOS.index(low_income_ratio)))),
        *([("low_income", "B17001", [2])] if low_income_ratio == 1 else []),
    ]
    return [(group, [(table, number) for number in numbers]) for group, table, numbers in recipes]


def read_census_groups(census: CensusSheet) -> Part:
    """The groups that a census or ACS table counts, for its counties and urban areas."""
    sheet = census.header.sheet
    groups = _groups_in(census)
    year = _year(sheet, stated_year(census))
    table = census.read(cell for cells in groups.values() for cell in cells)
    levels, ids = geographies(table)
    counts = table.frame(area_id=ids, **{group: census.add_up(table, cells) for group, cells in groups.items()})

    is_urban, is_marked = levels == URBAN_AREA, False
    if "name" in table:
        is_urban &= ~table.matches("name", URBAN_CLUSTER.search)
        is_marked = bool(table.matches("name", lambda name: "urbanized area" in name.lower()).any())
    areas = pd.concat(
        [
            _counties(counts, levels, table).assign(area_type="county", may_be_small=False),
            counts[is_urban].assign(area_type="urbanized_area", may_be_small=not is_marked),
        ]
    )
    if areas.empty:
        remedy = "Download the table for counties or urban areas"
        raise InputError(Problem(sheet.name, "", "it has no county and no whole urbanized area", remedy))
    frame = areas.melt(
        ["area_type", "area_id", "may_be_small"], list(groups), "population_group", "population", ignore_index=False
    )
    return Part(sheet.name, frame.assign(year=np.int16(year), is_published=True))


def _groups_in(census: CensusSheet) -> dict[str, list[Cell]]:
    sheet = census.header.sheet
    ratio = sheet.context.study.urban.low_income_ratio
    groups: dict[str, list[Cell]] = {}
    partial = {}
    for group, cells in _recipes(ratio):
        missing = [cell for cell in cells if cell not in census.columns]
        if not missing:
            groups.setdefault(group, cells)
        elif len(missing) < len(cells):
            partial[group] = missing
    for group in sorted(partial.keys() - groups.keys()):
        fault = (
            f"{group} needs cells {', '.join(str(number) for _, number in partial[group])} of {partial[group][0][0]}"
        )
        raise InputError(Problem(sheet.name, "", fault, "Download the whole table"))
    if groups:
        return groups
    fault = f"table {', '.join(census.tables)} counts none of the population groups"
    remedy = "Give B01001, B01003, P1 or P12 for totals and seniors, B18101 for disability and C17002 for low income"
    if "B17001" in census.tables:
        fault = f"B17001 counts people under the poverty line, and low income is set to {ratio:g} times that line"
        remedy = "Give C17002, or set urban.low_income_ratio to 1"
    elif "unnamed" in census.tables:
        fault, remedy = (
            "it does not say which table it is",
            f"Keep FactFinder's name, or set reading.files to {{{sheet.path.name}: {{table: B01001, year: 2011}}}}",
        )
    raise InputError(Problem(sheet.name, "", fault, remedy))


def _counties(counts: pd.DataFrame, levels: np.ndarray, table: Table) -> pd.DataFrame:
    """The counties of a table, or else the sums of its largest areas within counties."""
    if (levels == "county").any():
        return counts[levels == "county"]
    level = next((level for level in ("tract", "block_group", "block") if (levels == level).any()), None)
    if level is None:
        return counts[:0]
    pieces = counts[levels == level]
    if pieces["area_id"].duplicated().any():
        row = pieces["area_id"].duplicated().idxmax()
        raise InputError(Problem(table.name, f"row {row}", "the area is given twice", "Keep one row for each area"))
    county = county_of(pieces["area_id"])
    sums = pieces.drop(columns="area_id").groupby(county).transform("sum", skipna=False)
    message = f"{len(pieces):,} {level.replace('_', ' ')}s were summed to counties, each taken to be whole."
    table.warn("summed_to_counties", message)
    return sums.assign(area_id=county)[~county.duplicated()]


def read_urban_area_list(header: Header) -> Part:
    """Census totals from the list of urban areas. Only that of 2010 marks urbanized areas, in LSADC."""
    is_2010 = "lsadc" in header
    sheet = header.sheet
    year = _year(sheet, 2020 if "2020" in sheet.path.name else 2010 if is_2010 else None)
    table = header.read(["uace", *(["lsadc"] if is_2010 else [])], ["pop"])
    is_marked = is_2010 and table.matches("lsadc", URBANIZED_AREA_CODE.__eq__).any()
    if is_marked:
        table = table.where(table.matches("lsadc", URBANIZED_AREA_CODE.__eq__))
    frame = table.frame(
        area_type="urbanized_area",
        area_id=np.asarray(table.code("uace", 5), object),
        year=np.int16(year),
        population_group="total",
        population=table.count("pop"),
        is_published=True,
        may_be_small=not is_marked,
    )
    return Part(table.name, frame)


def _year(sheet: Sheet, stated: int | None) -> int:
    year = sheet.facts.year or stated
    if year is None:
        remedy = (
            f"Set reading.files to {{{sheet.path.name}: {{year: 2016}}}}, with the census year or the middle "
            "year of the ACS period (2016 for 2014-2018)"
        )
        raise InputError(Problem(sheet.name, "", "it does not state its year", remedy))
    return year
