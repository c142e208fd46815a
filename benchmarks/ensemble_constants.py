"""Cross-validate the constants of the ensemble's county totals, over states and launch years.

    python -m benchmarks.ensemble_constants DATA

A search needs thousands of projections, so this restates the trend totals of models/intermediate/ensemble in
NumPy, without group quarters. A score is the mean absolute percent error, each capped at 50, over that of no
change.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from scipy.optimize import minimize

from benchmarks.accuracy_studies import COUNTIES, COUNTIES_2020, LONG_COUNTY_TOTALS, folder_arguments
from cohortcast.geography import state_of

MACRO = (Path(__file__).parents[1] / "macros" / "ensemble_constant.sql").read_text(encoding="utf-8")
SHIPPED = {name: float(value) for name, value in re.findall(r"'(\w+)': (-?[\d.]+)", MACRO)}
# The search starts from these plain values, not from the shipped ones. Each has a step and bounds.
SEARCH = {
    "trend_kept": (0.5, 1, 0, 1),
    "damping": (0.8, 1, 0.3, 0.99),
    "recovered": (0, 1, 0, 1),
    "county_age_pull": (0, 0.01, -0.01, 0.01),
    "county_size_pull": (0, 0.1, -0.1, 0.1),
}


@dataclass
class Trial:
    """One launch: the counties' history, and each later observation by years ahead."""

    years: np.ndarray
    people: np.ndarray
    years_lived: np.ndarray
    state: np.ndarray
    observed: dict[int, np.ndarray]


def trial(totals: pd.DataFrame, years_lived: pd.DataFrame, years: range) -> Trial:
    """From tables with a row per county and a column per year."""
    launch = years[-1]
    later = {year - launch: totals[year].to_numpy() for year in range(launch + 5, 2021, 5) if year in totals}
    states = pd.factorize(state_of(totals.index))[0]
    return Trial(np.array(years), totals[list(years)].to_numpy(), years_lived[launch].to_numpy(), states, later)


def trials(data: Path) -> Iterator[Trial]:
    def read(name: str, value: str = "population") -> pd.DataFrame:
        path = str(data / name)
        rows = duckdb.read_parquet(path) if "parquet" in name else duckdb.read_csv(path, dtype={"geoid": "varchar"})
        sums = rows.aggregate(f"geoid, year, sum({value})::double as people").df()
        return sums.pivot_table("people", "geoid", "year")

    totals, ages = read(COUNTIES).join(read(COUNTIES_2020)), read(COUNTIES, "population * age")
    long_totals = read(LONG_COUNTY_TOTALS).dropna().join(read(COUNTIES_2020))
    for spacing in (1, 5, 10):
        for launch in range(1980, 2016, 5):
            # Before 1995 only totals go back ten years, and they have no ages.
            history, lived = (totals, ages) if launch >= 1995 else (long_totals, 0 * long_totals)
            first = max(int(history.columns[0]), launch - 30)
            yield trial(history, lived, range(launch, first - 1, -spacing)[::-1])


def project(trial: Trial, constants: dict[str, float]) -> np.ndarray:
    """Totals shaped (later observation, county)."""

    def change(earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
        return (later - earlier) / np.maximum(np.maximum(earlier, later), 1e-9)

    def shock(changes: np.ndarray) -> np.ndarray:
        return np.interp(-changes, [constants["shock_from"], constants["shock_to"]], [0, 1])

    def in_states(values: np.ndarray) -> np.ndarray:
        return np.bincount(trial.state, values)

    years, counties, people = trial.years, trial.people, trial.people[:, -1]
    spacing, before = years[1] - years[0], np.searchsorted(years, years[-1] - 10)
    root, weights = np.sqrt(spacing / 10), (years[-1] - years[1:] + spacing / 2) ** -0.5
    starts, county_changes = counties[:, :-1], change(counties[:, :-1], counties[:, 1:]) / root
    disturbance = shocks = shock(county_changes)
    for lag in range(1, min(int(constants["recovery_years"]) // spacing + 1, len(years) - 1)):
        is_regaining = (county_changes[:, lag:] > 0) & (starts[:, lag:] < starts[:, :-lag])
        disturbance = np.maximum(disturbance, np.pad(shocks[:, :-lag] * is_regaining, [(0, 0), (lag, 0)]))
    decades = np.array(list(trial.observed))[:, None] / 10
    reach = (1 - constants["damping"] ** decades) / (1 - constants["damping"])

    def trend(history: np.ndarray, calm: np.ndarray | float) -> np.ndarray:
        changes = change(history[:, :-1], history[:, 1:]) / root
        return changes.clip(constants["least_change"], constants["most_change"]) * calm @ weights / weights.sum() / root

    def grown(start: np.ndarray, growth: np.ndarray) -> np.ndarray:
        return start * np.where(growth > 0, 1 + growth * reach, np.exp(growth * reach))

    def over_state(values: np.ndarray) -> np.ndarray:
        return values - (in_states(values * people) / in_states(people))[trial.state]

    states = np.column_stack([in_states(column) for column in counties.T])
    county_trends, state_trends = trend(counties, 1 - disturbance), trend(states, 1)
    largest = abs(state_trends)
    np.maximum.at(largest, trial.state, abs(county_trends))
    pull = constants["county_age_pull"] * over_state(trial.years_lived / people.clip(1e-9))
    pull += constants["county_size_pull"] * over_state(np.log10(people.clip(1e3, 1e6)))
    growth = constants["trend_kept"] * county_trends + pull.clip(-largest[trial.state], largest[trial.state])
    lost = (people > 0) * np.maximum(counties[:, before] - people, 0)
    recovery = constants["recovered"] * shock(change(counties[:, before], people)) * lost
    earlier_change = change(counties[:, np.searchsorted(years, years[-1] - 20)], counties[:, before])
    most = np.where(earlier_change < constants["lasting_decline"], np.maximum(-growth, 0) * people / 2, np.inf)
    own = grown(people, growth) + np.minimum(recovery, most) * np.minimum(decades, 1)
    state_totals = grown(states[:, -1], constants["trend_kept"] * state_trends)
    return own * (state_totals / np.maximum([in_states(row) for row in own], 1e-9))[:, trial.state]


Chosen = Callable[[Trial, int], np.ndarray | bool]


def score(all_trials: list[Trial], constants: dict[str, float], chosen: Chosen) -> float:
    """The mean over trials and horizons, on the chosen counties and years."""
    ratios = []
    for one in all_trials:
        counted = {ahead: (seen >= 100) & chosen(one, ahead) for ahead, seen in one.observed.items()}
        if not any(rows.any() for rows in counted.values()):
            continue
        for projected, (ahead, rows) in zip(project(one, constants), counted.items(), strict=True):
            if rows.any():
                both = np.stack([projected[rows], one.people[rows, -1]])
                errors = np.minimum(abs(both / one.observed[ahead][rows] - 1), 0.5).mean(axis=1)
                ratios.append(errors[0] / errors[1])
    return float(np.mean(ratios))


def fit(all_trials: list[Trial], chosen: Chosen) -> dict[str, float]:
    """The constants with the best score."""
    start, step, least, most = np.array(list(SEARCH.values())).T

    def constants(values: np.ndarray) -> dict[str, float]:
        return SHIPPED | dict(zip(SEARCH, (values * step).tolist(), strict=True))

    def loss(values: np.ndarray) -> float:
        return score(all_trials, constants(values), chosen)

    bounds, options = list(zip(least / step, most / step, strict=True)), {"maxiter": 12, "eps": 2e-3, "ftol": 1e-4}
    return constants(minimize(loss, start / step, method="SLSQP", bounds=bounds, options=options).x)


FOLDS: dict[str, tuple[Chosen, Chosen]] = {
    "one half of the states": (lambda one, _: one.state % 2 == 0, lambda one, _: one.state % 2 == 1),
    "the other half": (lambda one, _: one.state % 2 == 1, lambda one, _: one.state % 2 == 0),
    "launches from 2010": (lambda one, ahead: one.years[-1] + ahead <= 2010, lambda one, _: one.years[-1] >= 2010),
    "launches to 2000": (lambda one, _: one.years[-1] > 2000, lambda one, _: one.years[-1] <= 2000),
}


def print_folds(every_trial: list[Trial]) -> None:
    """For each fold, the refitted constants, and their held-out score beside that of the shipped ones."""
    for name, (is_fitted, is_held_out) in FOLDS.items():
        fitted = fit(every_trial, is_fitted)
        refitted, shipped = (score(every_trial, used, is_held_out) for used in (fitted, SHIPPED))
        print(f"Held out: {name}. Refitted {refitted:.3f}, shipped {shipped:.3f}")
        print("   ", {key: round(fitted[key], 4) for key in SEARCH})


def print_lone_counties(every_trial: list[Trial], years_ahead: int = 20) -> None:
    """What a county loses by being projected without the rest of its state."""
    found = []
    for one in (one for one in every_trial if years_ahead in one.observed):
        row, seen = list(one.observed).index(years_ahead), one.observed[years_ahead]
        together, alone = (project(each, SHIPPED)[row] for each in (one, replace(one, state=np.arange(len(seen)))))
        ratios = {"moved by": alone / together, "error in its state": together / seen, "error alone": alone / seen}
        found.append(100 * (pd.DataFrame(ratios)[seen >= 100] - 1).abs())
    print(f"Counties projected alone, after {years_ahead} years, in percent")
    print(pd.concat(found).quantile([0.5, 0.9]).round(1).to_string())


if __name__ == "__main__":
    found_trials = list(trials(folder_arguments(__doc__, builds=False).parse_args().data))
    print_folds(found_trials)
    print_lone_counties(found_trials)
