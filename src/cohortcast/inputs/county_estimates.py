"""Fitting the yearly figures of counties, from the Census Bureau's files or the user's, to a study's counties."""

import numpy as np
import pandas as pd

from cohortcast.geography import county_of, is_finer, level_of
from cohortcast.inputs import county_codes
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import merged, summed

KEY = ["geoid", "year", "census", "vintage"]
# Estimates can miss a census by this share. A study further below them holds only a part of the county.
ESTIMATE_SLACK = 0.25


def county_people(population: pd.DataFrame, launch_year: int) -> pd.DataFrame:
    """The study's people up to its launch, with a row for each county and a column for each year."""
    totals = summed(population, ["geoid", "year"])
    totals = merged(totals[totals["year"] <= launch_year], "geoid", county_of).astype({"geoid": str, "year": int})
    return totals.pivot(index="geoid", columns="year", values="population")


def in_study_counties(rows: pd.DataFrame, people: pd.DataFrame, name: str, context: ReadContext) -> pd.DataFrame:
    """The rows of the study's counties, under its codes, added up where it has counties joined."""
    codes = county_codes.codes_towards(set(people.index), context) | _joined_by_the_user(rows, people)
    codes = county_codes.codes_used(dict(sorted(codes.items())), rows["geoid"].unique(), name, context)
    recoded = rows.assign(geoid=rows["geoid"].map(lambda geoid: codes.get(geoid, geoid)))
    recoded = recoded[recoded["geoid"].isin(people.index)]
    if recoded.empty:
        fault = f"it has none of the study's counties, such as {people.index[0]}"
        raise InputError(Problem(context.files_of(name), "", fault, f"Give their rows, or remove inputs.{name}"))
    counted = rows.drop(columns=[*KEY, "population"]).sum(axis="columns") > 0
    for _, vintage in rows[counted].groupby("vintage"):
        county_codes.refuse_counting_twice(vintage[["geoid", "year"]], codes, name)
    return recoded.groupby(KEY, as_index=False).sum(min_count=1)


def newest(rows: pd.DataFrame) -> pd.DataFrame:
    """Each county's year from the latest vintage that has it."""
    return rows.sort_values(KEY).drop_duplicates(["geoid", "year"], keep="last")


def partly_held(rows: pd.DataFrame, people: pd.DataFrame, area_level: str, context: ReadContext) -> list[str]:
    """The counties of which the study has only some tracts or block groups."""
    if not is_finer(area_level, "county"):
        return []
    chosen = context.extent.within
    cut = {county_of(area) for area in chosen if is_finer(level_of(area), "county")}
    cut -= {county for county in cut if county.startswith(chosen)}
    cut |= {county_of(area) for area in context.extent.without} & set(people.index)
    compared = _beside_study(rows, people)
    is_short = (compared["own"] < (1 - ESTIMATE_SLACK) * compared["population"]) & (compared["years_apart"] <= 5)
    return sorted(cut & set(rows["geoid"]) | set(compared.index[is_short]))


def warn_of_absent(counties: list[str], name: str, consequence: str, context: ReadContext) -> None:
    """Warn of the study's counties that an input has nothing for."""
    if counties:
        context.warn(f"{name}_missing", context.files_of(name), f"It has no rows for {some(counties)}. {consequence}")


def _beside_study(rows: pd.DataFrame, people: pd.DataFrame) -> pd.DataFrame:
    """Each county's `population` in the file and `own` in the study, in the years of the two that are nearest."""
    known = newest(rows[rows["population"].notna()])
    gaps = np.abs(known["year"].to_numpy()[:, None] - people.columns.to_numpy())
    own = people.reindex(known["geoid"]).to_numpy()[np.arange(len(known)), gaps.argmin(axis=1)]
    compared = known.assign(own=own, years_apart=gaps.min(axis=1))
    return compared.sort_values(["years_apart", "year"]).drop_duplicates("geoid").set_index("geoid")


def _joined_by_the_user(rows: pd.DataFrame, people: pd.DataFrame) -> dict[str, str]:
    """Counties that once traded land are often given as one, under any of their codes. Its size shows that."""
    compared = _beside_study(rows, people)
    codes: dict[str, str] = {}
    for group in county_codes.linked(change[:2] for change in county_codes.changes()):
        held, others = sorted(group & set(people.index)), sorted(group & set(compared.index) - set(people.index))
        if len(held) != 1 or not others:
            continue
        year = compared.loc[others[0], "year"]
        own = people.loc[held[0]].iloc[np.abs(people.columns.to_numpy() - year).argmin()]
        sizes = newest(rows[rows["geoid"].isin(group) & (rows["year"] == year)]).set_index("geoid")["population"]
        alone, together = sizes.get(held[0], 0), sizes.sum()
        if abs(own - together) < min(abs(own - alone) / 2, ESTIMATE_SLACK * together):
            codes |= dict.fromkeys(others, held[0])
    return codes
