"""Who leaves when a place loses people: the log-quadratic model (Hauer 2021, Master Plan attachment H7, section 4).

    log(cohort ratio in the event year / cohort ratio the year before) = a + b * h + c * h^2

for each sex and age, where h = log(observed / counterfactual population).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

MIN_EVENTS = 5
# Where the fit says that a group stays put or gains, it leaves at this fraction of the ordinary rate.
LEAST_MOBILITY = 0.05
_MAX_NEWTON_ROUNDS = 200
_TOLERANCE = 1e-13


class LogQuadratic(NamedTuple):
    """One fit. Errors are in the log ratio, and `lowest_h` is the largest loss that the fit has seen."""

    a: float
    b: float
    c: float
    r_squared: float
    n: int
    adjusted_r_squared: float
    rmse: float
    leave_one_out_rmse: float
    leave_one_out_r_squared: float
    lowest_h: float


class AgeModel(NamedTuple):
    """Coefficients shaped (sex, age). The intercept is the change without an event, so it moves nobody."""

    b: Floats
    c: Floats
    lowest_h: Floats


def fit_log_quadratic(h: Floats, log_change: Floats) -> LogQuadratic | None:
    """Least squares on raw powers of h. None if the events are too few, or too alike to leave one out."""
    if len(np.unique(h.round(9))) < MIN_EVENTS or np.ptp(log_change) == 0:
        return None
    from statsmodels.regression.linear_model import OLS

    fit = OLS(log_change, np.vander(h, 3, increasing=True)).fit()
    left_out = float((fit.get_influence().resid_press ** 2).sum())
    a, b, c = fit.params
    return LogQuadratic(
        a=a,
        b=b,
        c=c,
        r_squared=fit.rsquared,
        n=len(h),
        adjusted_r_squared=fit.rsquared_adj,
        rmse=np.sqrt(fit.ssr / len(h)),
        leave_one_out_rmse=np.sqrt(left_out / len(h)),
        leave_one_out_r_squared=1 - left_out / fit.centered_tss,
        lowest_h=h.min(),
    )


def leaving_probabilities(people: Floats, shares: Floats, model: AgeModel) -> Floats:
    """Each cell's chance of leaving, such that `shares` of each area's people go. Shaped (area, race, sex, age).

    The model keeps exp(h * (b + c * h)) of a cell, so b + c * h is its mobility. The probability is
    1 - exp(-k * mobility), with one k an area that meets its total, and so stays within 0 and 1.
    """
    probabilities = np.broadcast_to(shares[:, None, None, None], people.shape).copy()
    solved = (shares > 0) & (shares < 1) & (people.sum(axis=(1, 2, 3)) > 0)
    h = np.log1p(-shares[solved])
    mobility = np.maximum(model.b + model.c * np.maximum(h[:, None, None], model.lowest_h), LEAST_MOBILITY)
    mix = people[solved].sum(axis=1)
    mix /= mix.sum(axis=(1, 2), keepdims=True)

    # The log of the share that stays is convex in k, so Newton's method rises to the root from zero.
    k = np.zeros(len(h))
    for _ in range(_MAX_NEWTON_ROUNDS):
        staying = mix * np.exp(-k[:, None, None] * mobility)
        total = staying.sum(axis=(1, 2))
        gap = np.log(total) - h
        k += gap * total / (staying * mobility).sum(axis=(1, 2))
        if (np.abs(gap) < _TOLERANCE).all():
            probabilities[solved] = -np.expm1(-np.maximum(k, 0)[:, None, None] * mobility)[:, None]
            return probabilities
    raise ArithmeticError("The chances of leaving did not settle")
