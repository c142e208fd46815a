"""Check a backtest's launch years, and choose the years that each is scored on."""

import pandas as pd

from cohortcast.inputs.population.totals import has_ages
from cohortcast.inputs.spec import Tables
from cohortcast.methods.leslie import GROUP_YEARS
from cohortcast.problems import Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import labels_in

SETTING = "backtest.launch_years"
SCORED_COLUMNS = {"launch_year": "smallint", "year": "smallint", "has_ages": "boolean", "has_races": "boolean"}


def plan_scoring(tables: Tables, context: ReadContext, history: list[int], step_years: int) -> pd.DataFrame:
    """One row per backtest launch year and later year to score, and whether its ages and its races can be scored too.

    Years of `observed_totals` are all scored. Years of the population are scored on the five-year steps from
    the launch, and in its last year.
    """
    launch_years = sorted(set(context.study.backtest.launch_years))
    if not launch_years:
        return pd.DataFrame(columns=list(SCORED_COLUMNS))
    cell_years = _years_of(tables["population"])
    total_years = _years_of(tables["observed_totals"]) if "observed_totals" in tables else set()
    _check_launch_years(launch_years, history, step_years, max(cell_years | total_years), context)
    by_age, by_race = _years_in_detail(tables, history[-1], context)
    rows = []
    for launch in launch_years:
        on_step = {year for year in cell_years if (year - launch) % GROUP_YEARS == 0}
        years = sorted(year for year in on_step | total_years | {max(cell_years)} if year > launch)
        between = [year for year in years if (year - launch) % GROUP_YEARS]
        rows += [(launch, year, year in by_age - {*between}, year in by_race - {*between}) for year in years]
        if between:
            message = (
                f"{some(between)} is not a five-year step from {launch}. Only totals are scored there, on a "
                "straight line between the steps on either side."
            )
            context.warn("backtest_year_between_steps", str(launch), message)
    return pd.DataFrame(rows, columns=list(SCORED_COLUMNS))


def _years_in_detail(tables: Tables, launch_year: int, context: ReadContext) -> tuple[set[int], set[int]]:
    """The years counted by age, and by the projection's races. A year that the population has is taken from it."""
    population = tables["population"]
    if not has_ages(population):
        return set(), set()
    by_age = _years_of(population)
    by_race = by_age - _years_with_other_races(population, launch_year, context)
    if (observed := tables.get("observed_totals")) is None:
        return by_age, by_race
    observed = observed[~observed["year"].isin(by_age)]
    is_one_race = len(labels_in(population.loc[population["year"] == launch_year, "race"])) == 1
    other_ages, other_races = (_years_of(observed[observed[name].notna()]) for name in ("age", "race"))
    return by_age | other_ages, by_race | (other_ages if is_one_race else other_races)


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
        message = f"The race labels of {some(sorted(years))} are not the launch year's, so its races are not scored."
        context.warn("backtest_races_differ", "population", message)
    return years
