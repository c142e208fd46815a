"""The `group_counts` input: tidy files, census and ACS tables, and the Census Bureau's list of urban areas."""

from pathlib import Path

import pandas as pd

from cohortcast.inputs.county_codes import under_current_codes
from cohortcast.inputs.plausible.counties import warn_of_unknown_counties
from cohortcast.inputs.plausible.place_totals import without_place_totals
from cohortcast.problems import InputError, Problem, refuse
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.cells import find_census_sheet
from cohortcast.readers.formats.census.groups import read_census_groups, read_urban_area_list
from cohortcast.readers.formats.tidy.group_counts import ALIASES, KEY, read_tidy_groups
from cohortcast.readers.table import (
    Part,
    missing_columns,
    open_file,
    read_parts,
    refuse_duplicates,
    years_across,
)

REDRAWN_IN = 2020


def read_group_counts(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """area_type, area_id, year, population_group and population, one row a key."""
    parts = _without_repeats(read_parts(paths, context, _read_file))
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
            kind, part = "tidy", read_tidy_groups(header)
        elif header := sheet.header("uace", "name", "pop"):
            kind, part = "Census urban area list", read_urban_area_list(header)
        elif census := find_census_sheet(sheet):
            kind, part = f"Census table {', '.join(census.tables)}", read_census_groups(census)
        else:
            continue
        parts.append(part)
        formats.add(f"{kind} {sheet.container}")
    for sheet in [] if parts else sheets:
        if wide := years_across(sheet, [name for name in KEY if name != "year"], ["", "population"], ALIASES):
            parts.append(read_tidy_groups(*wide))
            formats.add(f"wide {sheet.container}")
    if not parts:
        others = "a census or ACS table with its variable codes and geography"
        raise missing_columns(path, sheets, [*KEY, "population"], ALIASES, or_give=others)
    context.record(path, sum(len(part.frame) for part in parts), "; ".join(sorted(formats)))
    return parts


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
    """A county whose code changed between two tables keeps one series, and a state is no county."""
    is_county = counts["area_type"] == "county"
    if not is_county.any():
        return counts
    counties = counts[is_county].rename(columns={"area_id": "geoid"}).astype({"geoid": "category"})
    file = context.files_of("group_counts")
    counties = without_place_totals(counties, ["year", "population_group"], file, context)
    warn_of_unknown_counties(counties["geoid"].cat.categories.tolist(), file, context)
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
    refuse(problems)


def _warn_of_redrawn_areas(counts: pd.DataFrame, context: ReadContext) -> None:
    years = counts.loc[counts["is_published"] & (counts["area_type"] == "urbanized_area"), "year"]
    if years.min() < REDRAWN_IN <= years.max():
        message = (
            f"The Census Bureau redrew urban areas for {REDRAWN_IN}, and these tables run from {years.min()} to "
            f"{years.max()}. An area's trend includes the change in its boundary."
        )
        context.warn("urban_areas_redrawn", "group_counts", message)
