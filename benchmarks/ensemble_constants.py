"""Cross-validate the constants of the ensemble's totals, over places and launch years.

    python -m benchmarks.ensemble_constants DATA

A search needs thousands of projections, so this restates the trend totals of models/intermediate/ensemble in
NumPy, without group quarters. A score is the mean absolute percent error, each capped at 50, over that of no
change.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from scipy.optimize import minimize

from benchmarks.accuracy_studies import (
    COUNTIES,
    COUNTIES_2020,
    LONG_COUNTY_TOTALS,
    LOUISIANA,
    LOUISIANA_2020,
    folder_arguments,
)

MACRO = (Path(__file__).parents[1] / "macros" / "ensemble_constant.sql").read_text(encoding="utf-8")
SHIPPED = {name: float(value) for name, value in re.findall(r"'(\w+)': (-?[\d.]+)", MACRO)}
# The search starts from these plain values, not from the shipped ones. Each has a step and bounds.
SEARCH = {
    "trend_kept": (0.5, 1, 0, 1),
    "block_group_trend_kept": (0.5, 1, 0, 1),
    "damping": (0.8, 1, 0.3, 0.99),
    "recovered": (0, 1, 0, 1),
    "county_age_pull": (0, 0.01, -0.01, 0.01),
    "neighbourhood_age_pull": (0, 0.01, -0.01, 0.01),
    "county_size_pull": (0, 0.1, -0.1, 0.1),
}
# The census over the Louisiana file, which leaves out people of two or more races. The gap is not growth.
COMPLETED = {2000: 1.012, 2010: 1.016}
DIGITS = (2, 5, 11, 12)


@dataclass
class Level:
    people: np.ndarray
    mean_age: np.ndarray
    parent: np.ndarray
    county: np.ndarray
    state: np.ndarray


@dataclass
class Trial:
    """One launch: history at each level from the state down, and each later observation by years ahead."""

    family: str
    years: np.ndarray
    levels: list[Level]
    observed: dict[int, np.ndarray]


def trial(family: str, totals: pd.DataFrame, ages: pd.DataFrame, years: range) -> Trial:
    launch, history = years[-1], totals[list(years)]
    levels, above = [], None
    states, counties = (history.index.str[:digits].unique() for digits in DIGITS[:2])
    for digits in DIGITS[: DIGITS.index(len(history.index[0])) + 1]:
        people = history.groupby(history.index.str[:digits]).sum()
        mean_age = ages[launch].groupby(ages.index.str[:digits]).sum() / people[launch]
        parent = np.zeros(0, int) if above is None else above.get_indexer(people.index.str[: len(above[0])])
        county, state = counties.get_indexer(people.index.str[:5]), states.get_indexer(people.index.str[:2])
        levels.append(Level(people.to_numpy(), mean_age.fillna(0).to_numpy(), parent, county, state))
        above = people.index
    later = {year - launch: totals[year].to_numpy() for year in range(launch + 5, 2021, 5) if year in totals}
    return Trial(family, np.array(years), levels, later)


def trials(data: Path) -> Iterator[Trial]:
    def read(name: str, value: str = "population") -> pd.DataFrame:
        path = str(data / name)
        rows = duckdb.read_parquet(path) if "parquet" in name else duckdb.read_csv(path, dtype={"geoid": "varchar"})
        sums = rows.aggregate(f"geoid, year, sum({value})::double as people").df()
        table = sums.pivot_table("people", "geoid", "year")
        return table * [COMPLETED.get(year, 1) for year in table] if name == LOUISIANA else table

    totals, ages = read(LOUISIANA).join(read(LOUISIANA_2020)), read(LOUISIANA, "population * age")
    for family, digits in (("block groups", 12), ("tracts", 11)):
        sums = [table.groupby(table.index.str[:digits]).sum(min_count=1) for table in (totals, ages)]
        for years in (range(1990, 2001, 10), range(1990, 2011, 10), range(2000, 2011, 10)):
            yield trial(family, sums[0], sums[1], years)
    totals, ages = read(COUNTIES).join(read(COUNTIES_2020)), read(COUNTIES, "population * age")
    long_totals = read(LONG_COUNTY_TOTALS).dropna().join(read(COUNTIES_2020))
    for spacing in (1, 5, 10):
        for launch in range(1980, 2016, 5):
            # Before 1995 only totals go back ten years, and they have no ages.
            history, lived = (totals, ages) if launch >= 1995 else (long_totals, 0 * long_totals)
            first = max(int(history.columns[0]), launch - 30)
            yield trial("counties", history, lived, range(launch, first - 1, -spacing)[::-1])


def project(trial: Trial, constants: dict[str, float]) -> np.ndarray:
    """Totals shaped (later observation, area)."""

    def change(earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
        return (later - earlier) / np.maximum(np.maximum(earlier, later), 1e-9)

    def shock(changes: np.ndarray) -> np.ndarray:
        return np.interp(-changes, [constants["shock_from"], constants["shock_to"]], [0, 1])

    years, counties = trial.years, trial.levels[1].people
    spacing, before = years[1] - years[0], np.searchsorted(years, years[-1] - 10)
    root, weights = np.sqrt(spacing / 10), (years[-1] - years[1:] + spacing / 2) ** -0.5
    starts, county_changes = counties[:, :-1], change(counties[:, :-1], counties[:, 1:]) / root
    disturbance = shocks = shock(county_changes)
    for lag in range(1, min(int(constants["recovery_years"]) // spacing + 1, len(years) - 1)):
        is_regaining = (county_changes[:, lag:] > 0) & (starts[:, lag:] < starts[:, :-lag])
        disturbance = np.maximum(disturbance, np.pad(shocks[:, :-lag] * is_regaining, [(0, 0), (lag, 0)]))
    calm = 1 - disturbance
    recovered = constants["recovered"] * shock(change(counties[:, before], counties[:, -1]))
    decades = np.array(list(trial.observed))[:, None] / 10
    reach = (1 - constants["damping"] ** decades) / (1 - constants["damping"])
    trends, largest_trend = [], np.zeros(len(trial.levels[0].people))
    for depth, level in enumerate(trial.levels):
        changes = change(level.people[:, :-1], level.people[:, 1:]) / root
        changes = changes.clip(constants["least_change"], constants["most_change"])
        trends.append(changes * (calm[level.county] if depth else 1) @ weights / weights.sum() / root)
        np.maximum.at(largest_trend, level.state, abs(trends[-1]))
    growth = totals = np.zeros(0)
    for depth, (level, trend) in enumerate(zip(trial.levels, trends, strict=True)):
        people, parent = level.people[:, -1], level.parent
        if depth == 0:
            growth, regained = constants["trend_kept"] * trend, np.zeros(1)
        else:
            kept = constants["block_group_trend_kept" if depth == 3 else "trend_kept"]
            age_pull = constants["county_age_pull" if depth == 1 else "neighbourhood_age_pull"]
            pull = age_pull * (level.mean_age - trial.levels[depth - 1].mean_age[parent])
            if depth == 1:
                size = np.log10(people.clip(1e3, 1e6))
                usual = np.bincount(parent, size * people) / np.bincount(parent, people)
                pull += constants["county_size_pull"] * (size - usual[parent])
            pull = pull.clip(-largest_trend[level.state], largest_trend[level.state])
            growth = growth[parent] + kept * (trend - trends[depth - 1][parent]) + pull
            regained = recovered[level.county] * (people > 0) * np.maximum(level.people[:, before] - people, 0)
        own = people * np.where(growth > 0, 1 + growth * reach, np.exp(growth * reach))
        own += regained * np.minimum(decades, 1)
        if depth:
            own *= (totals / np.maximum([np.bincount(parent, row) for row in own], 1e-9))[:, parent]
        totals = own
    return totals


Chosen = Callable[[Trial, int], np.ndarray | bool]


def scores(all_trials: list[Trial], constants: dict[str, float], chosen: Chosen) -> dict[str, float]:
    """The mean score of each family of trials, on the chosen areas and years."""
    ratios: dict[str, list[float]] = {}
    for one in all_trials:
        counted = {ahead: (seen >= 100) & chosen(one, ahead) for ahead, seen in one.observed.items()}
        if not any(rows.any() for rows in counted.values()):
            continue
        for projected, (ahead, rows) in zip(project(one, constants), counted.items(), strict=True):
            if rows.any():
                both = np.stack([projected[rows], one.levels[-1].people[rows, -1]])
                errors = np.minimum(abs(both / one.observed[ahead][rows] - 1), 0.5).mean(axis=1)
                ratios.setdefault(one.family, []).append(errors[0] / errors[1])
    return {family: float(np.mean(values)) for family, values in ratios.items()}


def fit(all_trials: list[Trial], chosen: Chosen) -> dict[str, float]:
    """The constants with the best score. Counties weigh as much as block groups and tracts together."""
    start, step, least, most = np.array(list(SEARCH.values())).T

    def constants(values: np.ndarray) -> dict[str, float]:
        return SHIPPED | dict(zip(SEARCH, (values * step).tolist(), strict=True))

    def loss(values: np.ndarray) -> float:
        by_family = scores(all_trials, constants(values), chosen)
        return sum(by_family.values()) + by_family["counties"]

    bounds, options = list(zip(least / step, most / step, strict=True)), {"maxiter": 12, "eps": 2e-3, "ftol": 1e-4}
    return constants(minimize(loss, start / step, method="SLSQP", bounds=bounds, options=options).x)


def half(one: Trial) -> np.ndarray:
    """Every other state of a county trial; every other county of a Louisiana one."""
    return (one.levels[-1].state if one.family == "counties" else one.levels[-1].county) % 2


FOLDS: dict[str, tuple[Chosen, Chosen]] = {
    "one half of places": (lambda one, _: half(one) == 0, lambda one, _: half(one) == 1),
    "the other half": (lambda one, _: half(one) == 1, lambda one, _: half(one) == 0),
    "launches from 2010": (lambda one, ahead: one.years[-1] + ahead <= 2010, lambda one, _: one.years[-1] >= 2010),
    "launches to 2000": (lambda one, _: one.years[-1] > 2000, lambda one, _: one.years[-1] <= 2000),
}


def print_folds(every_trial: list[Trial]) -> None:
    """For each fold, the refitted constants, and their held-out score beside that of the shipped ones."""
    for name, (is_fitted, is_held_out) in FOLDS.items():
        fitted = fit(every_trial, is_fitted)
        table = {
            label: scores(every_trial, used, is_held_out)
            for label, used in (("refitted", fitted), ("shipped", SHIPPED))
        }
        print(f"\nHeld out: {name}\n", {key: round(fitted[key], 4) for key in SEARCH})
        print(pd.DataFrame(table).round(3).to_string())


if __name__ == "__main__":
    print_folds(list(trials(folder_arguments(__doc__, builds=False).parse_args().data)))
