"""Match the income anchors to the study's areas."""

import pandas as pd

from cohortcast.geography import county_of, level_of, parent_of, state_of
from cohortcast.inputs.areas import Areas
from cohortcast.inputs.income.places import redrawn_states, under_study_codes
from cohortcast.inputs.spec import Tables
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.income_anchors import MEDIAN, RATE

NAME = "income_anchors"
SMALL_AREAS = ("tract", "block_group")
# Rates of 0 and 1 have no log-odds, and a sample that finds no poor household does not show that there is none.
LOWEST_RATE = 0.005
RIGHT_AREAS = "Give anchors on the study's areas: surveys that end in 2010 to 2019 use 2010's, and later ones 2020's"


def fit_anchors(tables: Tables, context: ReadContext) -> None:
    """Keep the anchors in the study's tracts. `is_on_study_area` is false for one that may speak only for its tract."""
    anchors, study = tables.pop(NAME), context.study
    if not (study.names("pums_persons") or study.names("poverty")):
        context.warn("income_anchors_unused", NAME, "The study has no PUMS or B17001, and so no schedules to shift.")
        return
    areas = Areas.projected(tables)
    if areas.level not in SMALL_AREAS:
        context.warn("income_anchors_unused", NAME, "Anchors apply only to a study of tracts or block groups.")
        return
    if not study.names("pums_persons") and (anchors["measure"] == MEDIAN).any():
        context.warn("income_anchors_unused", MEDIAN, "The study has no PUMS, and so no incomes to compare them with.")
        anchors = anchors[anchors["measure"] == RATE]
        if anchors.empty:
            return
    anchors = _in_study_counties(anchors, areas, context)
    anchors = anchors.assign(is_on_study_area=_is_on_study_area(anchors, areas, context))
    anchors = anchors[parent_of(anchors["geoid"], "tract").isin(areas.places("tract"))]
    if anchors["anchor"].isna().all():
        fault = f"it has no figure for any tract or block group of the study, such as {areas.people.index[0]}"
        raise InputError(Problem(context.files_of(NAME), "", fault, RIGHT_AREAS))
    tables[NAME] = _within_limits(anchors, context)


def _in_study_counties(anchors: pd.DataFrame, areas: Areas, context: ReadContext) -> pd.DataFrame:
    is_small = anchors["geoid"].map(level_of).isin(SMALL_AREAS)
    if wider := sorted(set(anchors.loc[~is_small, "geoid"])):
        message = f"Rows for {some(wider)} were left out: the level of a county or state stays the survey's."
        context.warn("income_anchors_unused", NAME, message)
    anchors = under_study_codes(anchors[is_small], areas, NAME, context).astype({"geoid": "str"})
    anchors = anchors[county_of(anchors["geoid"]).isin(areas.places("county"))]
    if len(twice := anchors[anchors.duplicated(["geoid", "measure"])]):
        fault = "it is given under both its county's old code and its new one"
        raise InputError(Problem(twice["file"].iloc[0], twice["geoid"].iloc[0], fault, "Keep one of the two rows"))
    return anchors


def _is_on_study_area(anchors: pd.DataFrame, areas: Areas, context: ReadContext) -> pd.Series:
    """A tract that keeps its number keeps most of its ground, but each census numbers block groups afresh."""
    geoids, tracts = anchors["geoid"], parent_of(anchors["geoid"], "tract")
    is_tract = geoids == tracts
    compared = geoids if areas.level == "block_group" else tracts
    is_known = compared.isin(areas.places("tract", areas.level))
    states = {*redrawn_states(set(tracts), areas.summed_to("tract")), *redrawn_states(set(geoids[~is_tract]), areas)}
    unknown = compared[~is_known & anchors["anchor"].notna()]
    is_redrawn = state_of(geoids).isin(states) | tracts.isin(parent_of(unknown[~is_tract], "tract"))
    for state in sorted(states):
        message = (
            f"The anchors in state {state} are on another census's areas. Only tracts of the same number are matched, "
            f"though their boundaries may differ, and block groups count only towards their tract. {RIGHT_AREAS}."
        )
        context.warn("income_anchors_of_other_census", f"state {state}", message)
    if len(unknown):
        message = (
            f"The study has no {some(sorted(set(unknown)), 3)}, which may be another census's areas. Anchors in a "
            "tract that it lacks are left out. Where it lacks a block group, that tract's count only towards the tract."
        )
        context.warn("income_anchors_unmatched", NAME, message)
    return is_tract | (is_known & ~is_redrawn & (areas.level == "block_group"))


def _within_limits(anchors: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    for bound, end, meaning in [(1, "top", "at least"), (-1, "bottom", "at most")]:
        if len(coded := anchors[anchors["bound"] == bound]):
            message = (
                f"The median is {end}-coded in {some(coded['geoid'].tolist(), 3)}. It is taken to mean {meaning} "
                f"${coded['anchor'].iloc[0]:,.0f}, and is weighted by the place's size."
            )
            context.warn(f"income_anchors_{end}_coded", MEDIAN, message)
    limited = anchors["anchor"].where(anchors["measure"] != RATE, anchors["anchor"].clip(LOWEST_RATE, 1 - LOWEST_RATE))
    if extreme := anchors.loc[(limited - anchors["anchor"]).abs() > 0, "geoid"].tolist():
        message = f"The rate in {some(extreme, 3)} was brought within {LOWEST_RATE:.1%} to {1 - LOWEST_RATE:.1%}."
        context.warn("income_anchors_rate_limited", RATE, message)
    return anchors.assign(anchor=limited)
