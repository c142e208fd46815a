"""Fitting control totals to the study: its places, its races, and how much of each place it holds."""

import numpy as np
import pandas as pd

from cohortcast.geography import NATION, county_of, parents_of, state_of
from cohortcast.inputs.plausible.holes import ADD_THE_ROWS, TOO_MANY_OF_A_SEX_OR_RACE, check_holes
from cohortcast.inputs.population.history import History
from cohortcast.inputs.population.side_tables import mixed_dimensions, summed_to, with_study_races
from cohortcast.problems import Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.labels import SPLIT_THE_OPEN_GROUP
from cohortcast.readers.formats.people.layouts import CONTROLS, merged, summed, trimmed
from cohortcast.readers.table import labels_in, relabel

UNCONTROLLED = "uncontrolled"
LEAST_SHARE_HELD = 0.95
# Below this share of the study, a control is not its state's.
LEAST_SHARE_OF_A_STATE = 0.3
# Faster than any state has lately grown, so that a study of a whole state is never refused.
FASTEST_GROWTH = 0.03


def fit_controls(controls: pd.DataFrame, history: History, context: ReadContext) -> pd.DataFrame:
    """The controls of the study's counties, states and nation."""
    file = context.files_of("controls")
    scenarios = labels_in(controls["scenario"])
    places = {NATION} | history.areas.places("state", "county")
    in_study = [geoid for geoid in labels_in(controls["geoid"]) if county_of(geoid) in places]
    controls = trimmed(controls[controls["geoid"].isin(in_study)].reset_index(drop=True))
    problems = mixed_dimensions(controls, "scenario", file)
    for scenario in scenarios:
        rows = controls[controls["scenario"] == scenario]
        if fault := _unusable(rows, history):
            problems.append(Problem(file, f"scenario {scenario}", *fault))
    refuse(problems[:10])
    as_given = controls
    controls = with_study_races(summed_to("county", controls, file, context), history, file, context)
    refuse([*_missing_groups(controls, history, file), *_coverage_problems(controls, history, file, context)][:10])
    refuse(_missing_races(controls[controls["year"] > history.launch_year], history, file))
    check_holes(as_given[as_given["year"] > history.launch_year], CONTROLS, file, context)
    return _without_reserved_name(controls, file, context)


def _unusable(rows: pd.DataFrame, history: History) -> tuple[str, str] | None:
    if rows.empty:
        counties = some(sorted(history.areas.places("county")), 3)
        return ("none of its places is in the study", f"Give controls for counties {counties}, their states or US")
    if rows["year"].max() <= history.launch_year:
        return f"it has no year after the launch, {history.launch_year}", "Give controls for later years"
    geoids = labels_in(rows["geoid"])
    present = set(geoids)
    for geoid in geoids:
        for parent in parents_of(geoid):
            if parent in present:
                return (
                    f"{geoid} and {parent} overlap",
                    "Keep the controls of the parts, or that of the whole",
                )
    return None


def _missing_groups(controls: pd.DataFrame, history: History, file: str) -> list[Problem]:
    problems = []
    groups: dict[str, list] = {"sex": ["female", "male"], "race": history.races, "age": history.ages}
    for name, labels in groups.items():
        given = controls[["scenario", "year", name]].dropna().drop_duplicates()
        for (scenario, year), rows in given.groupby(["scenario", "year"], observed=True):
            present = set(rows[name])
            if missing := [label for label in labels if label not in present]:
                remedy = ADD_THE_ROWS
                if name == "age" and missing[-1] > rows[name].max():
                    remedy = f"{SPLIT_THE_OPEN_GROUP}, or add the ages up and give the controls without them"
                fault = f"{year} has no rows for {name} {some(missing)}"
                problems.append(Problem(file, f"scenario {scenario}", fault, remedy))
                break
    return problems


def _missing_races(controls: pd.DataFrame, history: History, file: str) -> list[Problem]:
    """A race that has no rows would be controlled to nobody."""
    given = summed(controls, [*CONTROLS.places, "race"]).dropna(subset="race")
    wanted = given[CONTROLS.places].drop_duplicates()
    if len(given) == len(wanted) * len(history.races):
        return []
    launch = history.cells.loc[history.cells["year"] == history.launch_year, ["geoid", "race", "population"]]
    levels = (county_of, state_of, lambda geoid: NATION)
    people = pd.concat([merged(launch, "geoid", parent).pipe(summed) for parent in levels])
    people = people.astype({"geoid": str, "race": str})
    wanted = wanted.merge(people[people["population"] >= TOO_MANY_OF_A_SEX_OR_RACE], on="geoid")
    absent = wanted.merge(given.drop(columns="population"), "left", indicator=True).query("_merge == 'left_only'")
    return [
        Problem(file, f"scenario {scenario}", f"{geoid} has no rows for race {race} in {year}", ADD_THE_ROWS)
        for scenario, geoid, year, race in absent[[*CONTROLS.places, "race"]].head(3).to_numpy()
    ]


def _coverage_problems(controls: pd.DataFrame, history: History, file: str, context: ReadContext) -> list[Problem]:
    """Refuse a state or national control on a study of only part of the place, which it would inflate."""
    wide = controls[controls["geoid"].isin({NATION} | history.areas.places("state"))]
    if wide.empty:
        return []
    held = history.areas.summed_to("state").people
    held[NATION] = held.sum()
    totals = summed(wide, ["scenario", "geoid", "year"]).query("population > 0")
    problems, doubtful, counties = {}, {}, history.areas.places("county")
    for (scenario, geoid), rows in totals.groupby(["scenario", "geoid"], observed=True):
        least, likely = _people_at(history.launch_year, rows["year"].to_numpy(), rows["population"].to_numpy())
        people = held[str(geoid)]
        # A control that grows faster than any state has is taken at its word, with a warning.
        least, likely = sorted([least, likely])
        if likely < LEAST_SHARE_OF_A_STATE * people and (county := f"{geoid}0{geoid}") in counties:
            fault = f"{geoid} is read as a state, but its control is far below the study's {people:,.0f} people"
            problems[geoid] = Problem(file, f"scenario {scenario}", fault, f"If it is county {county}, write that")
        elif people < LEAST_SHARE_HELD * least:
            fault = (
                f"the study holds {people:,.0f} people of {geoid} in {history.launch_year}, under "
                f"{LEAST_SHARE_HELD:.0%} of the {least:,.0f} or more that this control implies"
            )
            remedy = (
                f"Give county controls, or a population that covers all of {geoid}; "
                f"if it does, add the control's own figure for {history.launch_year}"
            )
            problems[geoid] = Problem(file, f"scenario {scenario}", fault, remedy)
        elif people < LEAST_SHARE_HELD * likely:
            doubtful[str(geoid)] = (
                f"Scenario {scenario}, carried back to {history.launch_year}, suggests that the study holds "
                f"{people / likely:.0%} of the place's people. If it covers only part, use county controls."
            )
    for geoid, message in doubtful.items():
        context.warn("control_coverage_doubtful", geoid, message)
    return list(problems.values())


def _people_at(launch: int, years: np.ndarray, people: np.ndarray) -> tuple[float, float]:
    """A place's people at the launch according to its control: at least, and on the control's own trend."""
    if years[0] <= launch:
        at_launch = float(np.interp(launch, years, people))
        return at_launch, at_launch
    lead = int(years[0]) - launch
    growth = (people[1] / people[0]) ** (1 / int(years[1] - years[0])) if len(years) > 1 else 1
    return people[0] / (1 + FASTEST_GROWTH) ** lead, people[0] / growth**lead


def _without_reserved_name(controls: pd.DataFrame, file: str, context: ReadContext) -> pd.DataFrame:
    scenarios = labels_in(controls["scenario"])
    if UNCONTROLLED not in scenarios:
        return controls
    name = f"imported_{UNCONTROLLED}"
    while name in scenarios:
        name = f"imported_{name}"
    context.warn("scenario_renamed", file, f"Its scenario `{UNCONTROLLED}` is `{name}` here.")
    return controls.assign(scenario=relabel(controls["scenario"], lambda old: name if old == UNCONTROLLED else old))
