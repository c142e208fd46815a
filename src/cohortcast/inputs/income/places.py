"""Check that the tracts and PUMAs of the survey are those of the study, and of each other.

`areas` are the study's tracts, or its counties in a study of counties or of a user's own areas.
"""

import numpy as np
import pandas as pd

from cohortcast.geography import county_of, level_of, state_of
from cohortcast.inputs.areas import Areas
from cohortcast.inputs.county_codes import codes_towards, codes_used, recode
from cohortcast.inputs.spec import Tables
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.pums import PUMA_COLUMNS
from cohortcast.readers.table import labels_in, relabel

# A few tracts are renumbered between censuses. More people than this in unknown tracts means another census.
MOST_IN_RENUMBERED_TRACTS = 0.05
MOST_UNCOVERED = 0.5
VINTAGE_OF_COLUMN = {"puma00": 2000, "puma10": 2010, "puma20": 2020}
RIGHT_PUMAS = "Give a tract_puma with the PUMAs of the PUMS: 2010's for surveys of 2012 to 2021, 2020's from 2022"


def fit_tract_pumas(tables: Tables, areas: Areas, survey_year: int | None, context: ReadContext) -> None:
    """Give each housing record its PUMA of tract_puma's vintage, and keep the tracts whose PUMA has records."""
    homes = tables["pums_households"]
    if "tract_puma" not in tables:
        message = "There is no tract_puma, so every area takes its state's schedule."
        context.warn("tract_puma_absent", "tract_puma", message)
        tables["pums_households"] = homes.assign(puma=None)
        return
    tracts = under_study_codes(tables["tract_puma"], areas, "tract_puma", context)
    file = tracts["file"].iloc[0] if len(tracts) else context.study.files("tract_puma")[0]
    tracts = tracts[state_of(tracts["geoid"]).isin(labels_in(homes["state"]))]
    given = set(tracts["geoid"])
    _refuse_other_tracts(given, areas, str(file))
    people = areas.people
    _refuse_little_cover(people, people.index.isin({*given, *map(county_of, given)}), str(file))

    states = state_of(tracts["geoid"])
    pumas = pd.concat(
        _pumas_of_state(records, tracts[states == state], survey_year, context)
        for state, records in homes.groupby("state", observed=True)
    )
    tables["pums_households"] = homes.assign(puma=pumas)
    has_records = tracts["puma"].isin(pumas.unique())
    is_used = tracts["geoid"].isin(people.index) | county_of(tracts["geoid"]).isin(people.index)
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
    best = min(columns, key=lambda name: (len(mapped ^ set(columns[name].unique())), -len(columns[name])))
    surveyed = set(columns[best].unique())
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


def fit_poverty(tables: Tables, areas: Areas, context: ReadContext) -> None:
    """Refuse a B17001 table of other tracts, or of too little of a study that has no PUMS to fill the gaps."""
    cells = tables["poverty"] = under_study_codes(tables["poverty"], areas, "poverty", context)
    file = str(context.study.files("poverty")[0])
    _refuse_other_tracts(set(labels_in(cells["geoid"])), areas, file)
    given = set(labels_in(cells.loc[cells["persons"] > 0, "geoid"]))
    has_county = areas.parents("county").isin(set(map(county_of, given))) | areas.parents("state").isin(given)
    if not has_county.any() or "pums_persons" not in tables or tables["pums_persons"]["poverty_ratio"].isna().all():
        _refuse_little_cover(areas.people, has_county, file)
    _warn_of_small_universe(cells, areas, context)


def _warn_of_small_universe(cells: pd.DataFrame, areas: Areas, context: ReadContext) -> None:
    """A table of one race, or of a few of a county's tracts, counts far fewer people than live there."""
    places = cells.groupby("geoid", observed=True)["persons"].sum()
    geoids = places.index.astype("str")
    by_level = places.groupby([county_of(geoids), geoids.map(level_of)]).sum()
    universes = by_level.groupby(level=0).max()
    shares = (universes / areas.summed_to("county").people).dropna()
    if counties := shares.index[shares < 1 - MOST_UNCOVERED].tolist():
        message = (
            f"B17001 counts under half of the people of county {some(counties)}. Check that it has all their "
            "tracts and is the table of all races."
        )
        context.warn("poverty_universe_small", "poverty", message)


def under_study_codes(rows: pd.DataFrame, areas: Areas, name: str, context: ReadContext) -> pd.DataFrame:
    """Rows with the county codes that the study uses."""
    geoids = rows["geoid"].astype("category")
    codes = codes_used(codes_towards(areas.places("county"), context), labels_in(geoids), name, context)
    if not codes:
        return rows
    recoded = rows.assign(geoid=relabel(geoids, lambda geoid: recode(geoid, codes)))
    # Two counties that have become one may each have had a tract of the same number.
    return recoded.astype({"geoid": "str"}).drop_duplicates("geoid") if name == "tract_puma" else recoded


def redrawn_states(given: set[str], areas: Areas) -> dict[str, pd.Series]:
    """The states in which the given places are of another census, with the share of people in each area they lack.

    Another census shows as counties in which each side has areas that the other lacks.
    """
    people, counties, states = areas.people, areas.parents("county"), areas.parents("state")
    level = areas.level
    unknown = [geoid for geoid in given.difference(people.index.tolist()) if level_of(geoid) == level]
    if not unknown:
        return {}
    lacks = counties.isin(set(map(county_of, unknown))) & ~people.index.isin(given) & (people > 0).to_numpy()
    covered = counties.isin(set(map(county_of, given)))
    shares = people / people[covered].groupby(states[covered]).sum().reindex(states).to_numpy()
    by_state = shares[lacks].groupby(states[lacks])
    return {str(state): lacking for state, lacking in by_state if lacking.sum() > MOST_IN_RENUMBERED_TRACTS}


def _refuse_other_tracts(given: set[str], areas: Areas, file: str) -> None:
    if areas.level != "tract" or not (redrawn := redrawn_states(given, areas)):
        return
    state = max(redrawn, key=lambda state: redrawn[state].sum())
    absent = redrawn[state].index.tolist()
    others = (geoid for geoid in given if level_of(geoid) == "tract" and geoid not in areas.people.index)
    other = min(geoid for geoid in others if county_of(geoid) == county_of(absent[0]))
    fault = (
        f"its tracts are of another census vintage than the study's: it lacks {some(absent, 3)}, with "
        f"{redrawn[state].sum():.0%} of the people, and has {other} instead"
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
