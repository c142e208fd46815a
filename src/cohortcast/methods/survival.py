"""Survival and births at the rates that a baseline projection implies, on arrays that end in race, sex and age."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from cohortcast.methods.leslie import FEMALE, FIRST_MOTHER_GROUP, MOTHER_GROUPS, Floats, age_forward, mothers

# A ratio over fewer people than this is noise, and newcomers may outnumber them many times.
MIN_COHORT = 5
# Higher rates come from a campus or a new suburb filling up, which does not multiply people who are already there.
MAX_RATIO = 2.0
MAX_CHILDREN_PER_WOMAN = 0.5
# This is 14 more years of life at 80. A baseline of differences can imply far more, as its deaths do not grow.
MAX_OPEN_GROUP_RATIO_OUTSIDE = 0.7


class ImpliedRates(NamedTuple):
    """By the cell that they fill: children per woman at age 0, and cohort ratios above it."""

    rates: Floats
    is_borrowed: NDArray[np.bool_]
    is_capped: NDArray[np.bool_]


def sources(earlier: Floats, later: Floats) -> Floats:
    """The people that each cell of `later` comes from: its cohort five years before, or at age 0 its mothers."""
    people = age_forward(earlier, 1)
    people[..., 0] = mothers(later)[..., None]
    return people


def implied_rates(earlier: Floats, later: Floats, outside: int) -> ImpliedRates:
    """The rates of each county, followed by those of `outside` counties, which take the whole study's.

    A thin cohort borrows the whole study's rate for its race, and then for all races.
    """
    before = sources(earlier, later)
    unchanged = np.where(np.arange(later.shape[-1]) == 0, 0.0, 1.0)
    all_races = _ratio(later.sum(axis=(0, 1)), before.sum(axis=(0, 1)), np.finfo(float).tiny, unchanged)
    study = _ratio(later.sum(axis=0), before.sum(axis=0), MIN_COHORT, all_races)
    elsewhere = np.broadcast_to(study, (outside, *study.shape))
    rates = np.concatenate([_ratio(later, before, MIN_COHORT, study), elsewhere])
    is_borrowed = np.concatenate([before < MIN_COHORT, np.zeros(elsewhere.shape, bool)])
    caps = np.full(rates.shape, MAX_RATIO)
    caps[..., 0] = MAX_CHILDREN_PER_WOMAN
    caps[len(later) :, ..., -1] = MAX_OPEN_GROUP_RATIO_OUTSIDE
    return ImpliedRates(np.minimum(rates, caps), is_borrowed, rates > caps)


def leslie_matrix(ratios: Floats, fertility: Floats) -> sparse.csr_array:
    """One Leslie block per population, for a vector flattened from (..., sex, age).

    ratios[..., sex, a] carries age a - 1 to age a, and keeps the open group. fertility[..., sex, a] is the children
    of that sex per woman aged a at the start.
    """
    cells = np.arange(ratios.size).reshape(ratios.shape)
    newborn = np.broadcast_to(cells[..., :1], cells.shape)
    women = np.broadcast_to(cells[..., FEMALE : FEMALE + 1, :], cells.shape)
    bands = [
        (ratios[..., 1:], cells[..., 1:], cells[..., :-1]),
        (ratios[..., -1], cells[..., -1], cells[..., -1]),
        (fertility, newborn, women),
    ]
    values, rows, columns = (np.concatenate([part.ravel() for part in parts]) for parts in zip(*bands, strict=True))
    return sparse.csr_array((values, (rows, columns)), shape=(ratios.size, ratios.size))


def survival_matrix(rates: Floats) -> sparse.csr_array:
    """The Leslie matrix of ImpliedRates.rates, whose children are born to the women alive at the step's end."""
    first, stop = FIRST_MOTHER_GROUP, FIRST_MOTHER_GROUP + MOTHER_GROUPS
    fertility = np.zeros_like(rates)
    fertility[..., first - 1 : stop - 1] = rates[..., :1] * rates[..., FEMALE : FEMALE + 1, first:stop]
    return leslie_matrix(rates, fertility)


def age_retained(retained: Floats, earlier: Floats, later: Floats) -> Floats:
    """Carry forward the share of each baseline cohort that is still in its area.

    This applies the area's own implied rates without forming them, so it holds for empty cells and for growth that
    the baseline adds: a cohort that is half gone gets half of that growth.
    """
    aged = np.empty_like(retained)
    aged[..., 1:] = retained[..., :-1]
    aged[..., -1] = _weighted_mean(retained[..., -2:], earlier[..., -2:])
    women = (..., FEMALE, slice(FIRST_MOTHER_GROUP, FIRST_MOTHER_GROUP + MOTHER_GROUPS))
    aged[..., 0] = _weighted_mean(aged[women], later[women])[..., None]
    return aged


def _ratio(after: Floats, before: Floats, least: float, otherwise: Floats) -> Floats:
    return np.divide(after, before, out=np.broadcast_to(otherwise, after.shape).copy(), where=before >= least)


def _weighted_mean(values: Floats, weights: Floats) -> Floats:
    """Along the last axis. With no weight at all, the plain mean."""
    return _ratio((values * weights).sum(axis=-1), weights.sum(axis=-1), np.finfo(float).tiny, values.mean(axis=-1))
