"""Check that the tracts and PUMAs of the survey are those of the study, and of each other."""

import numpy as np
import pandas as pd

from cohortcast.inputs.county_codes import codes_towards
from cohortcast.inputs.spec import Tables
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.pums import PUMA_COLUMNS
from cohortcast.readers.table import labels_in, relabel

# A few tracts are renumbered between censuses. More people than this in unknown tracts means another census.
MOST_IN_RENUMBERED_TRACTS = 0.05
MOST_UNCOVERED = 0.5
TRACT_DIGITS = 11
VINTAGE_OF_COLUMN = {"puma00": 2000, "puma10": 2010, "puma20": 2020}
RIGHT_PUMAS = "Give a tract_puma with the PUMAs of the PUMS: 2010's for surveys of 2012 to 2021, 2020's from 2022"


def launch_population(cells: pd.DataFrame) -> pd.Series:
    """The people of each tract, or of each county in a study of counties."""
    areas = cells.groupby("geoid", observed=True)["population"].sum()
    return areas.groupby(areas.index.astype("str").str[:TRACT_DIGITS]).sum()


def fit_tract_pumas(tables: Tables, people: pd.Series, survey_year: int | None, context: ReadContext) -> None:
    """Give each housing record its PUMA of tract_puma's vintage, and keep the tracts whose PUMA has records."""
    homes = tables["pums_households"]
    if "tract_puma" not in tables:
        message = "There is no tract_puma, so every area takes its state's schedule."
        context.warn("tract_puma_absent", "tract_puma", message)
        tables["pums_households"] = homes.assign(puma=None)
        return
    tracts = _under_study_codes(tables["tract_puma"], people, "tract_puma", context)
    file = tracts["file"].iloc[0] if len(tracts) else context.study.files("tract_puma")[0]
    tracts = tracts[tracts["geoid"].str[:2].isin(labels_in(homes["state"]))]
    given = set(tracts["geoid"])
    _refuse_other_tracts(given, people, str(file))
    in_counties = {geoid[:5] for geoid in given}
    _refuse_little_cover(people, people.index.isin(given | in_counties), str(file))

    pumas = pd.concat(
        _pumas_of_state(records, tracts[tracts["geoid"].str[:2] == state], survey_year, context)
        for state, records in homes.groupby("state", observed=True)
    )
    tables["pums_households"] = homes.assign(puma=pumas)
    has_records = tracts["puma"].isin(pumas.unique())
    is_used = tracts["geoid"].isin(people.index) | tracts["geoid"].str[:5].isin(people.index)
    if empty := sorted(set(tracts.loc[is_used & ~has_records, "puma"])):
        if not (is_used & has_records).any():
            raise InputError(Problem(file, "", f"no PUMS record is in its PUMAs {some(empty)}", RIGHT_PUMAS))
        message = f"No PUMS record is in PUMA {some(empty)}. Areas there take a wider place's schedule."
        context.warn("puma_without_records", "tract_puma", message)
    tables["tract_puma"] = tracts[has_records]


def _pumas_of_state(
    homes: pd.DataFrame, tracts: pd.DataFrame, survey_year: int | None, context: ReadContext
) -> pd.Series:
    """Seven-digit PUMAs for one state's records, null for those coded to another vintage than tract_puma's."""
    state = homes["state"].iloc[0]
    columns = {name: state + homes[name].dropna().astype("str") for name in PUMA_COLUMNS if homes[name].notna().any()}
    if tracts.empty or not columns:
        return pd.Series(None, homes.index, "str")
    file, mapped = tracts["file"].iloc[0], set(tracts["puma"])
    vintages = {"puma": _vintage_of_survey(survey_year), **VINTAGE_OF_COLUMN}
    if named := set(tracts["vintage"].dropna()):
        fitting = {name: pumas for name, pumas in columns.items() if vintages[name] in (None, *named)}
        if not fitting:
            fault = f"its name says {min(named):.0f} PUMAs, but the PUMS has {vintages[max(columns)]} PUMAs"
            raise InputError(Problem(file, "", fault, RIGHT_PUMAS))
        columns = fitting
    best = min(columns, key=lambda name: (len(mapped ^ set(columns[name])), -len(columns[name])))
    surveyed = set(columns[best])
    # Codes are reused from one census to the next, so some of them match even when the vintages do not.
    if mapped - surveyed and surveyed - mapped:
        fault = (
            f"its PUMAs are of another vintage than the PUMS: {some(sorted(mapped - surveyed), 3)} have no records, "
            f"and {some(sorted(surveyed - mapped), 3)} have no tracts"
        )
        raise InputError(Problem(file, f"state {state}", fault, RIGHT_PUMAS))
    if others := len(homes) - len(columns[best]):
        message = (
            f"tract_puma was matched to column {best.upper()}. The {others:,} of {len(homes):,} housing records "
            "coded to other PUMAs count only towards the state's schedule."
        )
        context.warn("pums_of_two_vintages", f"state {state}", message)
    return columns[best].reindex(homes.index)


def _vintage_of_survey(year: int | None) -> int | None:
    """The Bureau adopts each census's PUMAs two years after it."""
    return None if year is None else (year - 2) // 10 * 10


def fit_poverty(tables: Tables, people: pd.Series, context: ReadContext) -> None:
    """Refuse a B17001 table of other tracts, or of too little of a study that has no PUMS to fill the gaps."""
    cells = tables["poverty"] = _under_study_codes(tables["poverty"], people, "poverty", context)
    file = str(context.study.files("poverty")[0])
    _refuse_other_tracts(set(labels_in(cells["geoid"])), people, file)
    given = set(labels_in(cells.loc[cells["persons"] > 0, "geoid"]))
    places = given | {geoid[:5] for geoid in given}
    has_county = people.index.str[:5].isin(places) | people.index.str[:2].isin(given)
    if not has_county.any() or "pums_persons" not in tables or tables["pums_persons"]["poverty_ratio"].isna().all():
        _refuse_little_cover(people, has_county, file)
    _warn_of_small_universe(cells, people, context)


def _warn_of_small_universe(cells: pd.DataFrame, people: pd.Series, context: ReadContext) -> None:
    """A table of one race, or of a few of a county's tracts, counts far fewer people than live there."""
    places = cells.groupby("geoid", observed=True)["persons"].sum()
    geoids = places.index.astype("str")
    by_level = places.groupby([geoids.str[:5], geoids.str.len()]).sum()
    universes = by_level.groupby(level=0).max()
    shares = (universes / people.groupby(people.index.str[:5]).sum()).dropna()
    if counties := shares.index[shares < 1 - MOST_UNCOVERED].tolist():
        message = (
            f"B17001 counts under half of the people of county {some(counties)}. Check that it has all their "
            "tracts and is the table of all races."
        )
        context.warn("poverty_universe_small", "poverty", message)


def _under_study_codes(rows: pd.DataFrame, people: pd.Series, name: str, context: ReadContext) -> pd.DataFrame:
    """Rows with the county codes that the study uses."""
    geoids = rows["geoid"].astype("category")
    present = {geoid[:5] for geoid in labels_in(geoids)}
    codes = {old: new for old, new in codes_towards(set(people.index.str[:5])).items() if old in present}
    if not codes:
        return rows
    message = f"County codes have changed. Read {', '.join(f'{old} as {new}' for old, new in codes.items())}."
    context.warn("county_codes_changed", name, message)
    recoded = rows.assign(geoid=relabel(geoids, lambda geoid: codes.get(geoid[:5], geoid[:5]) + geoid[5:]))
    # Two counties that have become one may each have had a tract of the same number.
    return recoded.astype({"geoid": "str"}).drop_duplicates("geoid") if name == "tract_puma" else recoded


def _refuse_other_tracts(given: set[str], people: pd.Series, file: str) -> None:
    """Tracts of another census show as counties in which each side has tracts that the other lacks."""
    if len(people.index[0]) < TRACT_DIGITS:
        return
    unknown = sorted(geoid for geoid in given if len(geoid) == TRACT_DIGITS and geoid not in people.index)
    in_changed_county = people.index.str[:5].isin({geoid[:5] for geoid in unknown})
    lacking = people[in_changed_county & ~people.index.isin(given) & (people > 0)]
    covered = people[people.index.str[:5].isin({geoid[:5] for geoid in given})]
    shares = lacking.groupby(lacking.index.str[:2]).sum() / covered.groupby(covered.index.str[:2]).sum()
    if (shares > MOST_IN_RENUMBERED_TRACTS).any():
        state = str(shares.idxmax())
        absent = lacking.index[lacking.index.str[:2] == state].tolist()
        fault = (
            f"its tracts are of another census vintage than the study's: it lacks {some(absent, 3)}, with "
            f"{shares[state]:.0%} of the people, and has {next(t for t in unknown if t[:5] == absent[0][:5])} instead"
        )
        remedy = "Give a file on the study's tracts; surveys of 2010 to 2019 use 2010's, and later ones 2020's"
        raise InputError(Problem(file, f"state {state}", fault, remedy))


def _refuse_little_cover(people: pd.Series, is_covered: np.ndarray, file: str) -> None:
    lacking = people[~is_covered & (people > 0)]
    if lacking.sum() > MOST_UNCOVERED * people.sum():
        fault = (
            f"it has nothing for {some(lacking.index.tolist(), 3)}: {lacking.sum() / people.sum():.0%} of the people"
        )
        raise InputError(Problem(file, "", fault, "Give a file that covers the study's places"))
