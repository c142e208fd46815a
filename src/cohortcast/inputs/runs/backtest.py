"""Check a backtest's launch years, and choose the years that each is scored on."""

import pandas as pd

from cohortcast.inputs.population.totals import has_ages
from cohortcast.inputs.spec import Tables
from cohortcast.methods.leslie import GROUP_YEARS
from cohortcast.problems import Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import labels_in

SETTING = "backtest.launch_years"


def plan_scoring(tables: Tables, context: ReadContext, history: list[int], step_years: int) -> pd.DataFrame:
    """One row per backtest launch year and later year to score; `has_cells` if ages can be scored too.

    Years of `observed_totals` are all scored. Years of the population are scored on the five-year steps from
    the launch, and in its last year.
    """
    launch_years = sorted(set(context.study.backtest.launch_years))
    if not launch_years:
        return pd.DataFrame({"launch_year": [], "year": [], "has_cells": []})
    cell_years = _years_of(tables["population"])
    total_years = _years_of(tables["observed_totals"]) if "observed_totals" in tables else set()
    _check_launch_years(launch_years, history, step_years, max(cell_years | total_years), context)
    comparable = cell_years - _years_with_other_races(tables["population"], history[-1], context)
    if not has_ages(tables["population"]):
        comparable = set()
    rows = []
    for launch in launch_years:
        on_step = {year for year in cell_years if (year - launch) % GROUP_YEARS == 0}
        years = sorted(year for year in on_step | total_years | {max(cell_years)} if year > launch)
        rows += [(launch, year, year in on_step & comparable) for year in years]
        if between := [year for year in years if (year - launch) % GROUP_YEARS]:
            message = (
                f"{some(between)} is not a five-year step from {launch}. Only totals are scored there, on a "
                "straight line between the steps on either side."
            )
            context.warn("backtest_year_between_steps", str(launch), message)
    return pd.DataFrame(rows, columns=["launch_year", "year", "has_cells"])


def _years_of(table: pd.DataFrame) -> set[int]:
    return set(table["year"].unique().tolist())


def _check_launch_years(
    launch_years: list[int], history: list[int], step_years: int, last_observed: int, context: ReadContext
) -> None:
    usable = [year for year in history if history[0] + step_years <= year < last_observed]
    remedy = (
        f"Choose from {some(usable[::-1], 8)}"
        if usable
        else "Remove the backtest, or add a later year to inputs.population or inputs.observed_totals"
    )
    problems = []
    for year in launch_years:
        if year in usable:
            continue
        if year > history[-1]:
            fault = f"{year} is after the study's launch year, {history[-1]}"
        elif year not in history:
            fault = f"the population has no data for {year}"
        elif year < history[0] + step_years:
            fault = f"a launch in {year} needs history from {year - step_years}, and it starts in {history[0]}"
        else:
            fault = f"nothing is observed after {year} to score it against"
        problems.append(Problem(context.study.path, SETTING, fault, remedy))
    refuse(problems)


def _years_with_other_races(population: pd.DataFrame, launch_year: int, context: ReadContext) -> set[int]:
    """The years after the launch whose race labels are not the projection's."""
    is_later = population["year"] > launch_year
    if not is_later.any():
        return set()
    races = labels_in(population.loc[~is_later, "race"])
    years = _years_of(population[is_later & ~population["race"].isin(races)])
    if years:
        message = f"The race labels of {some(sorted(years))} are not the launch year's, so only totals are scored."
        context.warn("backtest_races_differ", "population", message)
    return years
