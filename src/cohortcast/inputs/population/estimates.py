"""County estimates by race, against which the 2020 census's new race coding is measured."""

import pandas as pd

from cohortcast.inputs.county_estimates import ESTIMATE_SLACK, county_people
from cohortcast.inputs.population.history import History
from cohortcast.inputs.population.side_tables import mixed_dimensions, summed_to, with_study_races
from cohortcast.problems import InputError, Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import summed, trimmed
from cohortcast.readers.table import labels_in

NAME = "estimates"
RECODED_IN, CENSUS_BEFORE = 2020, 2010


def fit_estimates(cells: pd.DataFrame, history: History, context: ReadContext) -> pd.DataFrame:
    """geoid, year, race and population, for the counties that the study holds whole and the years that are used."""
    file = context.files_of(NAME)
    if later := sorted(set(cells.loc[cells["year"] > history.launch_year, "year"].tolist())):
        message = f"The estimates of {some(later)} are not used: the projection starts from {history.launch_year}."
        context.warn("estimates_unused", file, message)
    if len(history.races) == 1 or RECODED_IN not in history.years[1:]:
        message = f"Estimates only measure the race coding of {RECODED_IN}, which this history does not cross by race."
        context.warn("estimates_unused", file, message)
        return cells.iloc[:0]
    refuse(mixed_dimensions(cells, "year", file))
    cells = trimmed(cells[cells["year"].isin({RECODED_IN, CENSUS_BEFORE} & set(history.years))])
    cells = summed_to("county", cells, file, context)
    cells = trimmed(cells[cells["geoid"].isin(history.areas.places("county"))].reset_index(drop=True))
    races = summed(with_study_races(cells, history, file, context), ["geoid", "year", "race"])
    for year in {RECODED_IN, *races["year"].tolist()}:
        if absent := sorted(set(history.races) - set(labels_in(races.loc[races["year"] == year, "race"]))):
            fault = f"it has no rows for race {some(absent)} in the study's counties"
            raise InputError(Problem(file, f"year {year}", fault, "Give every race of the population, by county"))
    return _of_whole_counties(races, history, file, context)


def _of_whole_counties(races: pd.DataFrame, history: History, file: str, context: ReadContext) -> pd.DataFrame:
    """The races of a part of a county differ from the whole's for other reasons than their coding."""
    estimated = county_people(races, RECODED_IN)[RECODED_IN]
    held = county_people(history.cells, RECODED_IN)[RECODED_IN] / estimated
    if unlike := held.index[(held - 1).abs() > ESTIMATE_SLACK].tolist():
        message = f"In {some(unlike)}, the study's people are far from the estimate's, so those rows were left out."
        context.warn("estimates_unused", file, message)
    return races[~races["geoid"].isin(unlike)]
