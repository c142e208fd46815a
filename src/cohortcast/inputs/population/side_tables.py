"""Fitting group quarters, household population and observed totals to the study's areas and races."""

import pandas as pd

from cohortcast.geography import county_of, is_finer, level_name, level_of, parent_of
from cohortcast.inputs.population.history import History
from cohortcast.problems import InputError, Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import ALL_RACES, DIMENSIONS, merged, summed, trimmed
from cohortcast.readers.table import labels_in, relabel

# The largest places that an input may be by, where that is not the study's own level.
COARSEST = {"group_quarters": "county", "household_population": "tract"}


def fit_side_table(name: str, cells: pd.DataFrame, history: History, context: ReadContext) -> pd.DataFrame:
    """An input on the study's areas or their parents, with the study's race labels."""
    file = context.files_of(name)
    problems = [*mixed_dimensions(cells, "year", file), *_level_problems(name, cells, history, file)]
    if name == "household_population":
        years = [year for year in sorted(cells["year"].unique()) if year <= history.launch_year]
        if unknown := [year for year in years if year not in history.years]:
            fault = f"the population has no year {some(unknown)}"
            problems.append(Problem(file, "column year", fault, f"Give years among {some(history.years[::-1])}"))
    refuse(problems)
    cells = summed_to(history.areas.level, cells, file, context)
    return with_study_races(_within_study(name, cells, history, file, context), history, file, context)


def mixed_dimensions(cells: pd.DataFrame, group: str, file: str) -> list[Problem]:
    """A problem for each dimension that only some rows of a year or scenario have."""
    problems = []
    for name in DIMENSIONS:
        if name in cells and 0 < cells[name].count() < len(cells):
            share = cells[name].isna().groupby(cells[group], observed=True).mean()
            if mixed := share.index[(share > 0) & (share < 1)].tolist():
                remedy = f"Give one set of dimensions in each {group}"
                problems.append(Problem(file, f"{group} {some(mixed)}", f"only some rows have a {name}", remedy))
    return problems


def summed_to(level: str, cells: pd.DataFrame, file: str, context: ReadContext) -> pd.DataFrame:
    """Cells with any finer places added into those of a level."""
    finer = next((geoid for geoid in cells["geoid"].cat.categories.tolist() if is_finer(level_of(geoid), level)), None)
    if finer is None:
        return cells
    message = (
        f"Its {level_name(finer)}s were added up to the {level_name(parent_of(finer, level))}, which they must cover."
    )
    context.warn("places_summed", file, message)
    return merged(cells, "geoid", lambda geoid: parent_of(geoid, level))


def with_study_races(cells: pd.DataFrame, history: History, file: str, context: ReadContext) -> pd.DataFrame:
    """Cells with the population's spelling of each race, or without races if the population has none."""
    races = labels_in(cells["race"]) if "race" in cells else []
    if not races:
        return cells
    if history.races == [ALL_RACES]:
        context.warn("races_summed", file, f"The population has no races, so {some(races)} were added up.")
        no_race = relabel(cells["race"], lambda race: None).add_categories([ALL_RACES])
        return summed(cells.assign(race=no_race))
    spelling = {race.casefold(): race for race in history.races}
    if unknown := [race for race in races if race.casefold() not in spelling]:
        fault = f"race {some(unknown)} is not among the population's: {some(history.races, 10)}"
        raise InputError(Problem(file, "column race", fault, "Use the same labels, or group them with reading.races"))
    return merged(cells, "race", lambda race: spelling.get(race.casefold(), history.races[0]))


def _level_problems(name: str, cells: pd.DataFrame, history: History, file: str) -> list[Problem]:
    own = history.areas.level
    allowed = [own, COARSEST[name]] if is_finer(own, COARSEST.get(name, own)) else [own]
    places = cells[["year"]].assign(level=relabel(cells["geoid"], level_of)).drop_duplicates()
    problems = []
    for year, rows in places.groupby("year"):
        geoids = cells.loc[rows.index, "geoid"].tolist()
        levels = " and ".join(f"{level_name(geoid)} ({geoid})" for geoid in geoids)
        if len(geoids) > 1:
            problems.append(Problem(file, f"year {year}", f"it mixes levels: {levels}", "Give one level a year"))
        elif all(is_finer(level, level_of(geoids[0])) for level in allowed):
            remedy = f"Give it by {' or '.join(allowed)}".replace("_", " ")
            problems.append(Problem(file, f"year {year}", f"it is by {levels}, too coarse for this study", remedy))
    return problems[:5]


def _within_study(name: str, cells: pd.DataFrame, history: History, file: str, context: ReadContext) -> pd.DataFrame:
    geoids = labels_in(cells["geoid"])
    is_known = cells["geoid"].isin(history.areas.places(*set(map(level_of, geoids))))
    if is_known.all():
        return cells
    outside = cells[~is_known]
    if name != "observed_totals":
        outside = outside[outside["year"] <= history.launch_year]
    counties = history.areas.places("county")
    populated = labels_in(outside.loc[outside["population"] > 0, "geoid"])
    strangers = [geoid for geoid in populated if county_of(geoid) in counties]
    if strangers or not is_known.any():
        fault = f"the population has no area {some(strangers or geoids)}"
        remedy = "Correct or remove those rows; if they are of another census vintage, name inputs.crosswalk"
        raise InputError(Problem(file, "column geoid", fault, remedy))
    if populated:
        context.warn("areas_outside_study", file, f"Left out {some(populated)}, in counties that the study lacks.")
    return trimmed(cells[is_known].reset_index(drop=True))
