"""The `group_counts` input: tidy files, census and ACS tables, and the Census Bureau's list of urban areas."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.inputs.county_codes import under_current_codes
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.cells import find_census_sheet
from cohortcast.readers.formats.census.groups import read_census_groups, read_urban_area_list
from cohortcast.readers.formats.census.urban_ids import parse_urban_area_id
from cohortcast.readers.table import (
    BadValueError,
    Header,
    Part,
    column_name,
    missing_columns,
    open_file,
    read_each,
    refuse_duplicates,
)
from cohortcast.readers.table.values import is_total

KEY = ["area_type", "area_id", "year", "population_group"]
REDRAWN_IN = 2020
ALIASES = {"area_id": ["geoid", "fips"], "population_group": ["group"]}
AREA_TYPES = {
    **dict.fromkeys(["county", "parish"], "county"),
    **dict.fromkeys(["urbanized_area", "urbanised_area", "urban_area", "ua", "uza"], "urbanized_area"),
}
GROUPS = {
    **dict.fromkeys(["senior", "seniors", "65_and_over"], "senior"),
    **dict.fromkeys(["disabled", "disability"], "disabled"),
    **dict.fromkeys(["low_income", "lowincome"], "low_income"),
}


def read_group_counts(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """area_type, area_id, year, population_group and population, one row a key."""
    files = read_each(paths, lambda path: _read_file(path, context))
    parts = _without_repeats([part for parts in files for part in parts])
    remedy = "Keep one count; a census and an ACS period with the same middle year cannot both be used"
    refuse_duplicates(parts, KEY, remedy)
    counts = pd.concat([part.frame.assign(file=part.name) for part in parts]).reset_index(names="row")
    counts = _without_small_areas(_without_blanks(counts, context), context)
    if counts.empty:
        raise InputError(Problem(paths[0], "", "it has no count of a county or an urbanized area", "Add the rows"))
    _refuse_groups_above_totals(counts)
    _warn_of_redrawn_areas(counts, context)
    return _under_current_codes(counts[[*KEY, "population"]], context)


def _read_file(path: Path, context: ReadContext) -> list[Part]:
    sheets, parts, formats = open_file(path, context), [], set()
    for sheet in sheets:
        if header := sheet.header(*KEY, "population", aliases=ALIASES):
            kind, part = "tidy", _read_tidy(header)
        elif header := sheet.header("uace", "name", "pop"):
            kind, part = "Census urban area list", read_urban_area_list(header)
        elif census := find_census_sheet(sheet):
            kind, part = f"Census table {', '.join(census.tables)}", read_census_groups(census)
        else:
            continue
        parts.append(part)
        formats.add(f"{kind} {sheet.container}")
    if not parts:
        problem = missing_columns(path, sheets, [*KEY, "population"], ALIASES)
        remedy = f"{problem.remedy}, or give a census or ACS table with its variable codes and geography"
        raise InputError(Problem(problem.file, problem.place, problem.fault, remedy))
    context.record(path, sum(len(part.frame) for part in parts), "; ".join(sorted(formats)))
    return parts


def _read_tidy(header: Header) -> Part:
    table = header.read(KEY, ["population"]).without_totals("area_type", "area_id", "year")
    area_types = np.asarray(table.parse("area_type", _area_type), object)
    is_county = area_types == "county"
    area_ids = np.empty(len(table), object)
    area_ids[is_county] = table.where(is_county).geoid("area_id", levels=["county"])
    area_ids[~is_county] = table.where(~is_county).parse("area_id", _urbanized_area_id)
    frame = table.frame(
        area_type=area_types,
        area_id=area_ids,
        year=table.year(),
        population_group=np.asarray(table.parse("population_group", _group), object),
        population=table.count("population", missing=["", "NA", "N/A", "null"]),
        is_published=False,
        may_be_small=False,
    )
    return Part(table.name, frame)


def _area_type(text: str) -> str:
    if column_name(text) not in AREA_TYPES:
        raise BadValueError("is not an area type", "Write county or urbanized_area")
    return AREA_TYPES[column_name(text)]


def _urbanized_area_id(text: str) -> str:
    area_id = parse_urban_area_id(text)
    if area_id is None or re.fullmatch(r"\d[.,]\d+E\+\d+", area_id):
        raise BadValueError("is not the id of an urbanized area", "Give its five-digit code")
    return area_id


def _group(text: str) -> str:
    if is_total(text):
        return "total"
    if column_name(text) not in GROUPS:
        raise BadValueError("is not a population group", "Write total, senior, disabled or low_income")
    return GROUPS[column_name(text)]


def _without_repeats(parts: list[Part]) -> list[Part]:
    """Published tables repeat each other's totals, so a count that another file also gives is dropped."""
    parts = sorted(parts, key=lambda part: bool(part.frame["is_published"].any()))
    counts = pd.concat([part.frame for part in parts], keys=range(len(parts)))
    is_new = ~(counts.duplicated([*KEY, "population"]) & counts["is_published"]).to_numpy()
    position = counts.index.get_level_values(0)
    return [Part(part.name, part.frame[is_new[position == index]]) for index, part in enumerate(parts)]


def _without_blanks(counts: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    is_blank = counts["population"].isna()
    for file, rows in counts[is_blank].groupby("file"):
        first = rows.iloc[0]
        message = (
            f"{len(rows):,} blank or withheld counts were left out, "
            f"first {first['population_group']} of {first['area_id']} in {first['year']}."
        )
        context.warn("group_counts_blank", str(file), message)
    return counts[~is_blank]


def _without_small_areas(counts: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    """From 2020 the Census Bureau no longer marks which urban areas are large enough to count as urbanized."""
    least = context.study.urban.min_area_population
    areas = counts.groupby(["area_type", "area_id"])
    is_small = areas["may_be_small"].transform("all") & (areas["population"].transform("max") < least)
    if is_small.any():
        message = (
            f"{counts['area_id'][is_small].nunique():,} urban areas under {least:,.0f} people count as not urbanized."
        )
        context.warn("small_urban_areas_left_out", "urban.min_area_population", message)
    return counts[~is_small]


def _under_current_codes(counts: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    """A county whose code changed between two tables keeps one series."""
    is_county = counts["area_type"] == "county"
    if not is_county.any():
        return counts
    counties = counts[is_county].rename(columns={"area_id": "geoid"}).astype({"geoid": "category"})
    counties = under_current_codes(counties, context).astype({"geoid": "str"}).rename(columns={"geoid": "area_id"})
    return pd.concat([counties, counts[~is_county]], ignore_index=True)


def _refuse_groups_above_totals(counts: pd.DataFrame) -> None:
    totals = counts.loc[counts["population_group"] == "total", [*KEY[:3], "population"]]
    paired = counts.merge(totals.rename(columns={"population": "total"}), on=KEY[:3])
    problems = [
        Problem(
            row["file"],
            f"row {row['row']}",
            f"{row['population_group']} of {row['area_id']} in {row['year']} is {row['population']:,.0f}, "
            f"above the total of {row['total']:,.0f}",
            "Correct one of the two",
        )
        for row in paired[paired["population"] > paired["total"]].head().to_dict("records")
    ]
    if problems:
        raise InputError(*problems)


def _warn_of_redrawn_areas(counts: pd.DataFrame, context: ReadContext) -> None:
    years = counts.loc[counts["is_published"] & (counts["area_type"] == "urbanized_area"), "year"]
    if years.min() < REDRAWN_IN <= years.max():
        message = (
            f"The Census Bureau redrew urban areas for {REDRAWN_IN}, and these tables run from {years.min()} to "
            f"{years.max()}. An area's trend includes the change in its boundary."
        )
        context.warn("urban_areas_redrawn", "group_counts", message)
