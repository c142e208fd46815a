"""Group quarters from the Census Bureau's county totals, alone or beside other files."""

from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.inputs import county_estimates
from cohortcast.inputs.people import read_cells
from cohortcast.inputs.population.history import History
from cohortcast.inputs.spec import Tables
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.county_totals import find_county_totals, read_county_totals
from cohortcast.readers.formats.people.layouts import ALL_RACES, GROUP_QUARTERS
from cohortcast.readers.table import open_file, read_each, refuse_duplicates, stack

NAME = "group_quarters"


def read_group_quarters(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """The cells of the other files, if any. County totals are set aside until the study's counties are known."""
    # Those other files are opened again, and give their warnings then.
    warnings = len(context.warnings)
    headers = dict(zip(paths, read_each(paths, lambda path: find_county_totals(open_file(path, context))), strict=True))
    del context.warnings[warnings:]
    totals = [path for path in paths if headers[path]]
    if totals:
        files = read_each(totals, lambda path: read_county_totals(path, headers[path], [NAME], context))
        parts = [part for found in files for part in found]
        refuse_duplicates(parts, ["geoid", "year", "vintage"], "Keep one file of each vintage")
        context.set_aside[NAME] = pd.concat([part.frame for part in parts], ignore_index=True).astype({"geoid": str})
    others = [path for path in paths if not headers[path]]
    return read_cells(others, context, GROUP_QUARTERS, selected=True) if others else pd.DataFrame()


def add_county_totals(tables: Tables, history: History, context: ReadContext) -> None:
    """Add the county totals to the group quarters, and what an older vintage said of a census year."""
    people = county_estimates.county_people(tables["population"], history.launch_year)
    vintages = county_estimates.in_study_counties(context.set_aside.pop(NAME), people, NAME, context)
    file = context.files_of(NAME)
    if cut := county_estimates.partly_held(vintages, people, history.areas.level, context):
        fault = f"it counts the whole of {some(cut)}, and the study holds only a part"
        raise InputError(Problem(file, "", fault, "Give group quarters by tract or block group, or whole counties"))
    vintages = vintages[vintages["year"] <= history.launch_year]
    rows = county_estimates.newest(vintages)
    if rows.empty:
        return
    absent = sorted(set(people.index) - set(rows["geoid"]))
    county_estimates.warn_of_absent(absent, NAME, "Everyone there is taken to live in a household.", context)
    given = set(tables[NAME]["year"].tolist()) if NAME in tables else set()
    superseded = _superseded(vintages, rows, given)
    years = sorted(set(rows["year"]) | {year for year in given if year <= history.launch_year})
    # Each year costs a fit, so only those that stand for a year of history are kept.
    needed = {min(years, key=lambda year: (abs(year - each), -year)) for each in history.years}
    needed |= {max(known) for each in history.years if (known := [year for year in years if year <= each])}
    needed = (needed | set(superseded["year"])) & set(rows["year"])
    if twice := sorted(needed & given):
        context.warn("county_totals_passed_over", file, f"For {some(twice)}, the other files were used instead.")
    if needed - given:
        cells = _as_cells(_every_county(rows, sorted(needed - given), file, context))
        tables[NAME] = stack([tables[NAME][cells.columns], cells]) if NAME in tables else cells
    tables["superseded_group_quarters"] = superseded


def _superseded(vintages: pd.DataFrame, rows: pd.DataFrame, given: set[int]) -> pd.DataFrame:
    """geoid, year and population: where each series was heading when a new census took over."""
    key = ["geoid", "census", "vintage"]
    last = rows[rows["year"] == rows["census"] + 9].set_index(key)
    series = vintages.assign(years_on=vintages["year"] - vintages["census"]).set_index([*key, "years_on"])[NAME]
    said = series.unstack().reindex(index=last.index, columns=[8, 9, 10])
    carried = (2 * said[9] - said[8].fillna(said[9])).clip(lower=0)
    older = said[10].fillna(carried).rename("population").reset_index().assign(year=lambda each: each["census"] + 10)
    newer = pd.MultiIndex.from_frame(rows.loc[rows["year"] == rows["census"], ["geoid", "year"]])
    is_replaced = pd.MultiIndex.from_frame(older[["geoid", "year"]]).isin(newer) | older["year"].isin(given)
    return older.loc[is_replaced, ["geoid", "year", "population"]]


def _every_county(rows: pd.DataFrame, years: list[int], file: str, context: ReadContext) -> pd.DataFrame:
    """Those years' rows. A county that one vintage lacks takes its nearest year, or it would count as having none."""
    wanted = pd.DataFrame({"year": years}).merge(rows[["geoid"]].drop_duplicates(), how="cross")
    known = rows[["geoid", "year", NAME]].assign(known_year=rows["year"]).sort_values("year")
    filled = pd.merge_asof(wanted, known, on="year", by="geoid", direction="nearest")
    if borrowing := sorted(set(filled.loc[filled["year"] != filled["known_year"], "geoid"])):
        message = f"Some years have no row for {some(borrowing)}, so the nearest year's is used."
        context.warn("group_quarters_year_borrowed", file, message)
    return filled


def _as_cells(rows: pd.DataFrame) -> pd.DataFrame:
    def absent(label: str) -> pd.Categorical:
        return pd.Categorical([None] * len(rows), categories=[label])

    columns = {
        "geoid": pd.Categorical(rows["geoid"]),
        "year": rows["year"].astype(np.int16),
        "sex": absent("female"),
        "race": absent(ALL_RACES),
        "age": pd.array([None] * len(rows), dtype="Int8"),
        "population": rows[NAME],
    }
    return pd.DataFrame(columns)
