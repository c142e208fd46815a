"""Outliers in many annual series at once (Chen and Liu 1993, JASA 88, 284-297).

A series is ARIMA(1,1,0) with drift, plus effects that each start in one year t with a size w:

    additive: w in year t only      level shift: w from t on      temporary change: w * 0.7^(year - t) from t on

Each round adds the effect with the largest statistic against the residuals, then estimates the drift, the
autoregression and all effects jointly. When nothing more stands out, effects that fail the joint test go one by one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]

KINDS = ("level_shift", "temporary_change", "additive")
MIN_YEARS = 12
_DECAYS = (1.0, 0.7, 0.0)
# At most a fifth of the years are outliers, so that the rest still show the ordinary noise.
_YEARS_PER_OUTLIER = 5
_FIT_ROUNDS = 12
_MOST_PERSISTENCE = 0.98
# Counts are whole people, so no series is known better than its rounding.
_LEAST_SIGMA = 0.5
_UNUSED = -1


class Outliers(NamedTuple):
    """One entry per outlier. `time` indexes the series' years, and `kind` indexes KINDS."""

    series: Indexes
    time: Indexes
    kind: Indexes
    effect: Floats
    t_statistic: Floats


class _Fit(NamedTuple):
    effects: Floats
    t_statistics: Floats
    phi: Floats
    residuals: Floats


def find_outliers(series: Floats, threshold: float) -> Outliers:
    """The outliers past `threshold` standard errors in each row of `series`, which has no gaps."""
    changes = np.diff(np.asarray(series, dtype=np.float64))
    patterns = _patterns(changes.shape[1])
    chosen = np.full((len(changes), series.shape[1] // _YEARS_PER_OUTLIER), _UNUSED)

    rows = np.arange(len(changes))
    for slot in range(chosen.shape[1]):
        fit = _fit(changes[rows], patterns, chosen[rows, :slot])
        strength = _strength(fit, patterns, chosen[rows, :slot])
        stands_out = strength.max(axis=1) > threshold
        rows = rows[stands_out]
        chosen[rows, slot] = strength[stands_out].argmax(axis=1)

    effects, t_statistics = np.zeros(chosen.shape), np.zeros(chosen.shape)
    rows = np.flatnonzero(chosen[:, 0] != _UNUSED)
    while len(rows):
        effects[rows], t_statistics[rows], _, _ = _fit(changes[rows], patterns, chosen[rows])
        sizes = np.where(chosen[rows] == _UNUSED, np.inf, np.abs(t_statistics[rows]))
        fails = sizes.min(axis=1) <= threshold
        rows = rows[fails]
        chosen[rows, sizes[fails].argmin(axis=1)] = _UNUSED

    found = np.nonzero(chosen != _UNUSED)
    kind, change = np.divmod(chosen[found], changes.shape[1])
    return Outliers(found[0], change + 1, kind, effects[found], t_statistics[found])


def _patterns(changes: int) -> Floats:
    """What an effect of size 1 adds to each year's change: a row per kind and starting year."""
    since = np.arange(changes + 1) - np.arange(1, changes + 1)[:, None]
    return np.vstack([np.diff(np.where(since >= 0, decay ** np.maximum(since, 0), 0)) for decay in _DECAYS])


def _whiten(values: Floats, phi: Floats) -> Floats:
    """The innovations of an AR(1) along the last axis (the Prais-Winsten transform)."""
    phi = phi.reshape(len(phi), *[1] * (values.ndim - 1))
    return np.concatenate([values[..., :1] * np.sqrt(1 - phi**2), values[..., 1:] - phi * values[..., :-1]], axis=-1)


def _fit(changes: Floats, patterns: Floats, chosen: Indexes) -> _Fit:
    """Regress the changes on a drift and the chosen effects, with AR(1) errors."""
    drift = np.ones((len(changes), 1, changes.shape[1]))
    design = np.concatenate([drift, patterns[chosen] * (chosen != _UNUSED)[..., None]], axis=1)
    is_unused = np.count_nonzero(design, axis=2) == 0
    phi = np.zeros(len(changes))
    for rounds_left in reversed(range(_FIT_ROUNDS)):
        white = _whiten(design, phi)
        inverse = np.linalg.inv(white @ white.mT + is_unused[..., None] * np.eye(design.shape[1]))
        sizes = (inverse @ white @ _whiten(changes, phi)[..., None])[..., 0]
        errors = changes - (sizes[:, None] @ design)[:, 0]
        if rounds_left:
            spread = np.maximum((errors[:, 1:-1] ** 2).sum(axis=1), _LEAST_SIGMA**2)
            phi = np.clip((errors[:, 1:] * errors[:, :-1]).sum(axis=1) / spread, -_MOST_PERSISTENCE, _MOST_PERSISTENCE)
    residuals = _whiten(errors, phi)
    freedom = changes.shape[1] - (~is_unused).sum(axis=1) - 1
    sigma = np.maximum(np.sqrt((residuals**2).sum(axis=1) / freedom), _LEAST_SIGMA)
    t_statistics = sizes / (sigma[:, None] * np.sqrt(np.diagonal(inverse, axis1=1, axis2=2)))
    return _Fit(sizes[:, 1:], t_statistics[:, 1:], phi, residuals)


def _strength(fit: _Fit, patterns: Floats, chosen: Indexes) -> Floats:
    """Each candidate's statistic, against a sigma that outliers cannot inflate: the residuals' median deviation."""
    residuals = fit.residuals
    white = _whiten(patterns[None], fit.phi)
    deviations = np.abs(residuals - np.median(residuals, axis=1, keepdims=True))
    sigma = np.maximum(1.483 * np.median(deviations, axis=1, keepdims=True), _LEAST_SIGMA)
    strength = np.abs((white @ residuals[..., None])[..., 0]) / (sigma * np.linalg.norm(white, axis=2))
    years = residuals.shape[1]
    is_taken = (np.arange(len(patterns))[:, None] % years == chosen[:, None] % years).any(axis=2)
    return np.where(is_taken, 0, strength)
