"""Fit sums of broken-line curves: to shares of a parent by their percent error, and to a quantile of the error."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy.optimize import minimize

Knots = Mapping[str, Sequence[float]]

RIDGE = 5e-4
# An error counts in full up to about this share, and less and less beyond it.
LARGE_ERROR = 0.1


def design(terms: pd.DataFrame, places: pd.Index, knots: Knots) -> np.ndarray:
    """A row per place and a column per knot. This restates macros/on_curves.sql."""
    columns = []
    for term, positions in knots.items():
        rows = terms[terms["term"] == term].reindex(places)
        values, multipliers = rows["value"].fillna(0), rows["multiplier"].fillna(0).to_numpy()
        columns += [np.interp(values, positions, height) * multipliers for height in np.eye(len(positions))]
    return np.column_stack(columns)


def shared_out(places: pd.DataFrame, effects: np.ndarray) -> np.ndarray:
    """Each place's people a decade on: its share of `parent_households`, and its group quarters."""
    parents = pd.factorize(places["parent"])[0]
    weights = places["base"].to_numpy() * np.exp(effects)
    shares = weights / np.bincount(parents, weights).clip(1e-12)[parents]
    return shares * places["parent_households"].to_numpy() + places["group_quarters"].to_numpy()


def fit_shares(places: pd.DataFrame, columns: np.ndarray, offset: np.ndarray | float = 0) -> np.ndarray:
    """The heights with the least weighted percent error, after the places are scaled to their parents."""
    parents, observed = pd.factorize(places["parent"])[0], places["observed"].fillna(1).clip(lower=1).to_numpy()
    weights = places["weight"].to_numpy() / places["weight"].sum()
    totals, quarters = places["parent_households"].clip(lower=1e-12).to_numpy(), places["group_quarters"].to_numpy()

    def loss(heights: np.ndarray) -> tuple[float, np.ndarray]:
        people = shared_out(places, columns @ heights + offset)
        errors = people / observed - 1
        sizes = np.hypot(errors, 0.01)
        pulls = weights * errors / sizes / (1 + sizes / LARGE_ERROR) * (people - quarters) / observed
        pulls -= (people - quarters) / totals * np.bincount(parents, pulls)[parents]
        value = weights @ (LARGE_ERROR * np.log1p(sizes / LARGE_ERROR)) + RIDGE * heights @ heights / 2
        return 100 * value, 100 * (columns.T @ pulls + RIDGE * heights)

    return minimize(loss, np.zeros(columns.shape[1]), jac=True, method="L-BFGS-B", options={"ftol": 1e-9}).x


def fit_margin(errors: np.ndarray, columns: np.ndarray, weights: np.ndarray, beyond: float = 0.1) -> np.ndarray:
    """The heights whose sum is the log of the margin that a share `beyond` of the errors exceed."""
    floor, smoothing = 0.02, 0.03
    weights = weights / weights.sum()

    def loss(heights: np.ndarray) -> tuple[float, np.ndarray]:
        margins = np.exp(columns @ heights)
        excess = np.log((errors.clip(0) + floor) / (margins + floor))
        over = smoothing * np.logaddexp(0, excess / smoothing)
        pulls = weights * (beyond - (1 - np.exp(-over / smoothing))) * margins / (margins + floor)
        spare = heights - start
        return weights @ (over - beyond * excess) + 1e-4 * spare @ spare, columns.T @ pulls + 2e-4 * spare

    start = np.full(columns.shape[1], np.log(0.1) / columns.sum(axis=1).mean())
    return minimize(loss, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-9}).x
