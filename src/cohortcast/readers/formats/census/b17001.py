"""ACS table B17001, poverty status by sex and age: Data API, data.census.gov, FactFinder and NHGIS files."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.geography import NATION
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.missing import estimates
from cohortcast.readers.formats.census.places import joined_geoids, refuse_other_places
from cohortcast.readers.formats.census.tidycensus import widened
from cohortcast.readers.formats.census.variables import parse_variable
from cohortcast.readers.formats.nhgis.sources import find_codebook
from cohortcast.readers.table import Header, Sheet, Table, open_file, read_each

CELLS = range(1, 60)
POOR_CELLS = [*range(4, 17), *range(18, 31)]
LEAF_CELLS = [*POOR_CELLS, *range(33, 46), *range(47, 60)]
TOTALS = {1: LEAF_CELLS, 2: POOR_CELLS}
PLACE_PARTS = ["state", "county", "tract"]
ALIASES = {"geo_id": ["gisjoin", "geoid", "geo_id2"]}
FACTFINDER_VARIABLE = re.compile(r"hd01_vd(\d\d)")
OTHER_TABLE = re.compile(r"(?i)(?<![a-z\d])(?!b17001(?![a-z]))[bc]\d{5}[a-i]?(?![a-z\d])")


def read_b17001(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """One row per place and leaf cell, null where the survey gives no estimate. Files may split a place's cells."""
    frames = read_each(paths, lambda path: _read_file(path, context))
    if all(frame.empty for frame in frames):
        raise InputError(Problem(paths[0], "", "it has no estimates of table B17001", "Give the table's data file"))
    cells = pd.concat([frame for frame in frames if not frame.empty], ignore_index=True)
    cells = cells.astype({"geoid": "category", "file": "category"})
    cells = cells[cells["geoid"] != NATION].drop_duplicates(["geoid", "cell", "persons"])
    _refuse_two_values(cells)
    leaves = cells[cells["cell"].isin(LEAF_CELLS)]
    _refuse_absent_cells(cells, leaves)
    _refuse_wrong_totals(cells)
    if places := sorted(leaves.loc[leaves["persons"].isna(), "geoid"].unique()):
        message = (
            f"B17001 has a missing-value code in place of {leaves['persons'].isna().sum():,} estimates, in "
            f"{some(places)}. Those ages take their rates from the next wider place."
        )
        context.warn("poverty_estimates_missing", "poverty", message)
    return leaves.reset_index(drop=True)


def _read_file(path: Path, context: ReadContext) -> pd.DataFrame:
    sheets = open_file(path, context)
    found = [each for sheet in sheets if (each := _recognise(sheet, sheets))]
    if not found:
        # Downloads come with notes and column lists under the table's name, which a glob picks up.
        if re.search(r"(?i)b17001.*(metadata|notes)|_codebook", path.name):
            context.record(path, 0, "notes, not read")
            return pd.DataFrame()
        remedy = "Give it from the Census API, data.census.gov, FactFinder, or NHGIS with its codebook"
        raise InputError(Problem(path, "", "it has no column of table B17001, such as B17001_004E", remedy))
    cells = pd.concat(read_each(found, lambda each: _cells(*each[:2])), ignore_index=True)
    context.record(path, cells["geoid"].nunique(), f"B17001 {found[0][2]}")
    return cells


def _recognise(sheet: Sheet, siblings: list[Sheet]) -> tuple[Header, dict[str, int], str] | None:
    """A sheet's header, the cell number of each of its B17001 columns, and its publisher."""
    sheet = widened(sheet)
    header = sheet.find_header(lambda names: {"geo_id", "state"} & set(names) and len(names) > 1, ALIASES)
    if header is None:
        return None
    variables = {name: variable for name in header.names if (variable := parse_variable(name))}
    if columns := {name: each.cell for name, each in variables.items() if each.table + each.letter == "B17001"}:
        return header, columns, sheet.container
    if columns := _numbered(header, FACTFINDER_VARIABLE):
        is_b17001 = max(columns.values()) == CELLS[-1] and not OTHER_TABLE.search(sheet.part or sheet.path.name)
        return (header, columns, "FactFinder") if is_b17001 else None
    if sheet.header("gisjoin") and (code := _nhgis_code(header, siblings)):
        columns = _numbered(header, re.compile(rf"{code}e?0(\d\d)"))
        return (header, columns, "NHGIS") if columns else None
    return None


def _numbered(header: Header, pattern: re.Pattern[str]) -> dict[str, int]:
    return {name: int(match[1]) for name in header.names if (match := pattern.fullmatch(name))}


def _nhgis_code(header: Header, siblings: list[Sheet]) -> str | None:
    """The table's code from the codebook, or from the descriptive row if only one table there fits."""
    sheet = header.sheet
    if (codebook := find_codebook(sheet, siblings)) is not None:
        match = re.search(r"Source code:\s+B17001\s+NHGIS code:\s+(\w+)", codebook, re.ASCII)
        return match[1].lower() if match else None
    last_label = re.compile(r"(?i)at or above poverty level\W+female\W+75 years and over")
    codes = [name[:-4] for name, text in header.descriptions.items() if name[-4:] == "e059" and last_label.search(text)]
    if len(codes) != 1:
        return None
    message = "With no codebook, its poverty table was taken to be B17001, of all races."
    sheet.context.warn("codebook_absent", sheet.name, message)
    return codes[0]


def _cells(header: Header, columns: dict[str, int]) -> pd.DataFrame:
    # Under its own name, a bare GEOID is not taken for a GEO_ID.
    if (named := header.sheet.find_header(lambda names: {"geoid", "state"} & set(names))) and "gisjoin" not in named:
        refuse_other_places(named)
    places = ["geo_id"] if "geo_id" in header else [name for name in PLACE_PARTS if name in header]
    wanted = {name: cell for name, cell in columns.items() if cell in TOTALS or cell in LEAF_CELLS}
    table = header.read(places, wanted).without_totals(*places)
    counts = {cell: estimates(table, name) for name, cell in wanted.items()}
    for name, cell in wanted.items():
        table.report(name, counts[cell] < 0, "is negative", "Give a count of zero or more")
    wide = table.frame(geoid=_geoids(table, places), **{str(cell): column for cell, column in counts.items()})
    long = wide.melt("geoid", var_name="cell", value_name="persons")
    return long.assign(cell=long["cell"].astype(np.int8), file=table.name)


def _geoids(table: Table, places: list[str]) -> np.ndarray:
    if places == ["geo_id"]:
        return np.asarray(table.geoid("geo_id", ["nation", *PLACE_PARTS]), object)
    if places != PLACE_PARTS[: len(places)]:
        raise InputError(Problem(table.name, "", "it has tracts and no column county", "Add the column"))
    return joined_geoids(table, places)


def _refuse_two_values(cells: pd.DataFrame) -> None:
    repeated = cells[cells.duplicated(["geoid", "cell"], keep=False)].sort_values(["geoid", "cell"])
    if len(repeated):
        first, second = repeated.iloc[0], repeated.iloc[1]
        fault = f"B17001_{first['cell']:03} is {second['persons']:.0f}, but {first['persons']:.0f} in {first['file']}"
        raise InputError(Problem(second["file"], second["geoid"], fault, "Give each place once, from one survey"))


def _refuse_absent_cells(cells: pd.DataFrame, leaves: pd.DataFrame) -> None:
    counts = leaves["geoid"].value_counts()
    short = cells[cells["geoid"].isin(counts.index[counts < len(LEAF_CELLS)])]
    if len(short):
        geoid, file = short["geoid"].iloc[0], short["file"].iloc[0]
        absent = sorted(set(LEAF_CELLS) - set(short.loc[short["geoid"] == geoid, "cell"]))
        fault = f"no file gives {some([f'B17001_{cell:03}E' for cell in absent], 3)}"
        remedy = "Name every file of the table; the API gives at most 50 of its 59 variables in a call"
        raise InputError(Problem(file, geoid, fault, remedy))


def _refuse_wrong_totals(cells: pd.DataFrame) -> None:
    wide = cells.pivot(index="geoid", columns="cell", values="persons")
    for total, parts in TOTALS.items():
        if total in wide:
            summed = wide[parts].sum(axis=1, skipna=False)
            # Tables that were moved to other boundaries have rounded fractions.
            wrong = wide.index[(summed - wide[total]).abs() > 0.5 + 0.002 * summed]
            if len(wrong):
                geoid = wrong[0]
                fault = f"B17001_{total:03} is {wide[total][geoid]:,.0f}, but its parts add to {summed[geoid]:,.0f}"
                file = cells.loc[cells["geoid"] == geoid, "file"].iloc[0]
                raise InputError(Problem(file, geoid, fault, "Give table B17001 of one survey, unchanged"))
