"""Plan the runs of a study: the published projection, and one per method and backtest launch year."""

import numpy as np
import pandas as pd

from cohortcast.inputs.population.totals import has_ages
from cohortcast.inputs.runs.backtest import SCORED_COLUMNS, SETTING, plan_scoring
from cohortcast.inputs.runs.variants import VARIANT_COLUMNS, plan_variants
from cohortcast.inputs.spec import Subject, Tables, require_population
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext

PUBLISHED_STEP_YEARS = 5
DEFAULT_YEARS_AHEAD = 60
MOST_YEARS_AHEAD = 200
BACKTEST_METHODS = ("no_change", "ccr", "ccd", "blend", "ensemble")
METHODS_FOR_TOTALS = ("no_change", "ensemble")


def plan_runs(tables: Tables, context: ReadContext) -> None:
    """Add the timeline, the variants, and the tables of launches, runs and years."""
    study = context.study
    tables["variants"] = plan_variants(tables, study)
    if "population" not in tables:
        if study.backtest.launch_years:
            require_population(study, SETTING)
        return
    observed_years = sorted(int(year) for year in tables["population"]["year"].unique())
    launch_year = study.launch_year or observed_years[-1]
    history = [year for year in observed_years if year <= launch_year]
    step_years = 10 if history[1] - history[0] == 10 else 5
    years = _projection_years(context, launch_year)
    if study.method != "ensemble":
        _warn_of_short_history(context, sum(year - step_years >= history[0] for year in history))

    tables["timeline"] = pd.DataFrame(
        {
            "first_year": [history[0]],
            "launch_year": launch_year,
            "step_years": step_years,
            "sex_ratio_at_birth": study.sex_ratio_at_birth,
            "as_published": study.as_published,
            "has_ages": has_ages(tables["population"]),
        }
    )
    tables["projection_years"] = pd.DataFrame(
        {"year": years, "is_interpolated": (years - launch_year) % step_years != 0}
    )
    last_year = _last_year_needed(tables.get("controls"), launch_year, int(years[-1]))
    tables["scored_years"] = plan_scoring(tables, context, history, step_years)
    methods = BACKTEST_METHODS if has_ages(tables["population"]) else METHODS_FOR_TOTALS
    runs = pd.DataFrame(
        [(study.method, launch_year, launch_year, last_year), *_backtest_runs(tables["scored_years"], methods)],
        columns=["method", "launch_year", "first_year", "last_year"],
    )
    tables["runs"] = runs.rename_axis("run_id").reset_index()
    tables["ensemble_launches"] = runs.loc[runs["method"] == "ensemble", ["launch_year"]].drop_duplicates()
    tables["launches"] = pd.DataFrame(
        [(launch, year) for launch in runs["launch_year"].unique() for year in history if year <= launch],
        columns=["launch_year", "year"],
    )


def _backtest_runs(scored_years: pd.DataFrame, methods: tuple[str, ...]) -> list[tuple[str, int, int, int]]:
    """Every method from every backtest launch year, for the steps around the years that are scored."""
    spans = scored_years.groupby("launch_year", as_index=False)["year"].agg(["min", "max"])
    return [
        (method, launch, first - (first - launch) % PUBLISHED_STEP_YEARS, _step_on_or_after(last, launch))
        for launch, first, last in spans.to_numpy().tolist()
        for method in methods
    ]


def _step_on_or_after(year: int, launch_year: int) -> int:
    return year + (launch_year - year) % PUBLISHED_STEP_YEARS


def _projection_years(context: ReadContext, launch_year: int) -> np.ndarray:
    study = context.study
    horizon_year = launch_year + DEFAULT_YEARS_AHEAD if study.horizon_year is None else study.horizon_year
    earliest, latest = launch_year + PUBLISHED_STEP_YEARS, launch_year + MOST_YEARS_AHEAD
    if not earliest <= horizon_year <= latest:
        fault = f"{horizon_year} is not {PUBLISHED_STEP_YEARS} to {MOST_YEARS_AHEAD} years after the launch"
        raise InputError(Problem(study.path, "horizon_year", fault, f"Give a year from {earliest} to {latest}"))
    years = np.arange(launch_year, horizon_year + 1, PUBLISHED_STEP_YEARS)
    if years[-1] != horizon_year:
        message = f"Years run from {launch_year} in steps of five, so the last is {years[-1]}, not {horizon_year}."
        context.warn("horizon_between_steps", "horizon_year", message)
    return years


def _warn_of_short_history(context: ReadContext, changes: int) -> None:
    if changes <= 2:
        message = (
            f"The history gives each cohort {changes} observed change{'s' * (changes > 1)}, too few to fit "
            "ARIMA(0,1,1). Their mean is the forecast."
        )
        context.warn("history_too_short_for_arima", "population", message)


def _last_year_needed(controls: pd.DataFrame | None, launch_year: int, horizon_year: int) -> int:
    """Run on to the control year past the horizon, so that the horizon asked for changes no factor."""
    if controls is None:
        return horizon_year
    later = controls[(controls["year"] >= horizon_year) & (controls["population"] > 0)]
    if later.empty:
        return horizon_year
    next_year = int(later.groupby(["scenario", "geoid"], observed=True)["year"].min().max())
    return _step_on_or_after(min(next_year, launch_year + MOST_YEARS_AHEAD), launch_year)


SUBJECT = Subject(
    readers={},
    columns={
        "timeline": {
            "first_year": "smallint",
            "launch_year": "smallint",
            "step_years": "tinyint",
            "sex_ratio_at_birth": "double",
            "as_published": "boolean",
            "has_ages": "boolean",
        },
        "variants": VARIANT_COLUMNS,
        "launches": {"launch_year": "smallint", "year": "smallint"},
        "ensemble_launches": {"launch_year": "smallint"},
        "runs": {
            "run_id": "smallint",
            "method": "varchar",
            "launch_year": "smallint",
            "first_year": "smallint",
            "last_year": "smallint",
        },
        "projection_years": {"year": "smallint", "is_interpolated": "boolean"},
        "scored_years": SCORED_COLUMNS,
    },
    prepare=plan_runs,
)
