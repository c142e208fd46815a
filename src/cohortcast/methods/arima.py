"""ARIMA(0,1,1) by exact maximum likelihood, for many series at once.

The model is y[t] = y[t-1] + e[t] + theta * e[t-1], with Gaussian e and -1 <= theta <= 1. Write
rho = theta / (1 + theta^2). The n changes d[k] between successive observations, g[k] periods apart, have a
tridiagonal covariance: up to scale, g[k] + 2 * rho * (g[k] - 1) on the diagonal and rho beside it. The
innovations algorithm (Brockwell and Davis, Time Series: Theory and Methods, chapters 5 and 8) factors it:

    F[k] = g[k] + 2 * rho * (g[k] - 1) - rho^2 / F[k-1]        v[k] = d[k] - rho * v[k-1] / F[k-1]

With S = sum(v^2 / F) and the scale concentrated out, the fit minimises the deviance n * log(S) + sum(log F).
The forecast, at every horizon, is the last observation plus rho * v[n] / F[n].

The deviance often has several minima, some at theta = -1 or 1, so all are found and compared. No
arithmetic mixes series, so a result does not depend on the rest of its batch.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]

MIN_OBSERVATIONS = 3
# Deviances this close are equal but for rounding.
_TIE = 1e-10
_RHO_TOLERANCE = 1e-13
_MAX_REFINEMENTS = 100
# Sized so that the working arrays of each stage stay in the processor's cache.
_BLOCK_SERIES = 8_192
_GRID_CELLS = 16_000


class ArimaFit(NamedTuple):
    """One value per series. A short or constant series identifies no model: only its forecast is not NaN."""

    forecast: Floats
    theta: Floats
    log_likelihood: Floats


def forecast_next(series: Floats) -> Floats:
    """Forecast each row of `series`, shaped (n_series, n_times) with NaN for a missing value.

    One or two observations give their mean, none gives NaN, and a constant series gives its value.
    """
    series = _as_series(series)
    if series.shape[1] >= MIN_OBSERVATIONS:
        return fit(series).forecast
    forecast = np.empty(len(series))
    for start in range(0, len(series), _BLOCK_SERIES):
        block = slice(start, start + _BLOCK_SERIES)
        forecast[block] = _midrange(series[block])
    return forecast


def fit(series: Floats) -> ArimaFit:
    """Fit each row of `series`. The log-likelihood is that of the changes between its observations.

    Of equally likely fits, theta = 0 wins, and then the lowest theta, whose forecast is the most smoothed.
    """
    series = _as_series(series)
    results = np.full((len(ArimaFit._fields), len(series)), np.nan)
    for start in range(0, len(series), _BLOCK_SERIES):
        block = series[start : start + _BLOCK_SERIES]
        results[0, start : start + _BLOCK_SERIES] = _midrange(block)
        observed = ~np.isnan(block)
        counts = observed.sum(axis=1)
        for count in np.unique(counts[counts >= MIN_OBSERVATIONS]):
            rows = np.flatnonzero(counts == count)
            times = np.nonzero(observed[rows])[1].reshape(-1, count)
            values = block[rows[:, None], times]
            varies = (values != values[:, :1]).any(axis=1)
            has_gaps = times[:, -1] - times[:, 0] >= count
            # Series without gaps have a quicker route.
            for group in (varies & has_gaps, varies & ~has_gaps):
                if group.any():
                    results[:, start + rows[group]] = _fit_observations(values[group], times[group])
    return ArimaFit(*results)


def _as_series(series: Floats) -> Floats:
    series = np.asarray(series, dtype=np.float64)
    if series.ndim != 2:
        raise ValueError(f"series must have shape (n_series, n_times), not {series.shape}")
    return series


def _midrange(block: Floats) -> Floats:
    """Halfway between each row's extremes: the mean of a constant series, or of one or two observations."""
    if np.isinf(block).any():
        raise ValueError("series must be finite; mark a missing value with NaN")
    lowest = highest = np.full(len(block), np.nan)
    for column in block.T:
        lowest, highest = np.fmin(lowest, column), np.fmax(highest, column)
    return (lowest + highest) / 2


class _Changes(NamedTuple):
    """d and g, shaped (n, n_series). `spans` is None when every g is 1."""

    sizes: Floats
    spans: Floats | None

    def of(self, series: Indexes) -> "_Changes":
        spans = None if self.spans is None else self.spans.take(series, axis=1)
        return _Changes(self.sizes.take(series, axis=1), spans)

    def diagonal(self, k: int, rho: Floats) -> tuple[Floats | float, Floats | float]:
        """The variance of change k, and its derivative in rho."""
        if self.spans is None:
            return 1.0, 0.0
        slope = 2 * (self.spans[k] - 1)
        return self.spans[k] + rho * slope, slope


def _fit_observations(values: Floats, times: Indexes) -> ArimaFit:
    """Fit series that vary and have equally many observations."""
    sizes = np.diff(values).T.copy()
    spans = np.diff(times).T.astype(np.float64, order="C")
    n, scale = len(sizes), np.abs(sizes).max(axis=0)
    changes = _Changes(sizes / scale, spans if (spans > 1).any() else None)

    owner, rho = _candidates(changes)
    deviance, next_change = _deviance_and_next_change(changes.of(owner), rho)
    least = np.full(len(values), np.inf)
    np.minimum.at(least, owner, deviance)
    best = np.lexsort((rho, rho != 0, deviance > least[owner] + _TIE, owner))
    best = best[np.searchsorted(owner[best], np.arange(len(values)))]
    return ArimaFit(
        forecast=values[:, -1] + scale * next_change[best],
        theta=2 * rho[best] / (1 + np.sqrt(1 - 4 * rho[best] ** 2)),
        log_likelihood=-(deviance[best] + n * (1 + np.log(2 * np.pi / n))) / 2 - n * np.log(scale),
    )


def _candidates(changes: _Changes) -> tuple[Indexes, Floats]:
    """The series and rho of every local minimum of the deviance, found by the sign of its slope on a grid.

    Zero is always a candidate: small whole numbers can give a minimum there too flat to locate by its slope.
    """
    n, n_series = changes.sizes.shape
    grid = _rho_grid(n)
    slopes = _grid_slopes(changes, grid)
    rising = slopes >= 0
    at_lowest, at_highest = np.flatnonzero(rising[0]), np.flatnonzero(~rising[-1])
    cell, inside = np.nonzero(~rising[:-1] & rising[1:])
    roots = _slope_roots(changes.of(inside), grid[cell], grid[cell + 1], slopes[cell, inside], slopes[cell + 1, inside])
    fixed = {-0.5: at_lowest, 0.0: np.arange(n_series), 0.5: at_highest}
    return (
        np.concatenate([inside, *fixed.values()]),
        np.concatenate([roots, *(np.full(len(series), rho) for rho, series in fixed.items())]),
    )


def _rho_grid(n: int) -> Floats:
    """Points from -1/2 to 1/2 that crowd towards the ends, where minima lie about 1 / n apart in theta."""
    theta = np.sin(np.linspace(-1, 1, 2 * (6 + n // 3)) * 1.2) / np.sin(1.2)
    # A deviance that is symmetric about zero can peak there, between two close minima.
    theta = np.sort(np.append(theta, [-1e-3, 1e-3]))
    return theta / (1 + theta**2)


def _grid_slopes(changes: _Changes, grid: Floats) -> Floats:
    """The slope of the deviance, shaped (n_points, n_series)."""
    n, n_series = changes.sizes.shape
    if changes.spans is not None:
        width = max(1, _GRID_CELLS // len(grid))
        blocks = np.split(np.arange(n_series), range(width, n_series, width))
        return np.hstack([_deviance_slope(changes.of(block), grid[:, None]) for block in blocks])

    # Without gaps, sines diagonalise the covariance at every rho, with eigenvalues 1 + 2 * rho * cos(angle).
    angles = np.pi * np.arange(1, n + 1) / (n + 1)
    d_eigenvalues = 2 * np.cos(angles)[:, None]
    precision = 1 / (1 + grid * d_eigenvalues)
    # One product per series: a single large one would round differently from batch to batch.
    power = (changes.sizes.T.copy()[:, None, :] @ np.sin(np.outer(angles, np.arange(1, n + 1)))) ** 2
    squares, d_squares = power @ precision, power @ (-d_eigenvalues * precision**2)
    return (n * d_squares / squares + (d_eigenvalues * precision).sum(axis=0))[:, 0, :].T


def _slope_roots(changes: _Changes, far: Floats, near: Floats, far_slope: Floats, near_slope: Floats) -> Floats:
    """The zero of the slope in each bracket, by regula falsi as modified by Anderson and Bjorck (1973).

    Comparing deviances instead would locate a minimum only to the square root of the rounding error.
    """
    roots = near.copy()
    unsettled = np.arange(len(roots))
    for _ in range(_MAX_REFINEMENTS):
        guess = near - near_slope * (near - far) / (near_slope - far_slope)
        roots[unsettled] = guess
        moving = np.flatnonzero(np.abs(guess - near) > _RHO_TOLERANCE)
        if not len(moving):
            break
        changes, unsettled = changes.of(moving), unsettled[moving]
        guess, far, near, far_slope, near_slope = (a[moving] for a in (guess, far, near, far_slope, near_slope))
        slope = _deviance_slope(changes, guess)
        crossed = (slope >= 0) != (near_slope >= 0)
        damping = 1 - slope / near_slope
        far = np.where(crossed, near, far)
        far_slope = np.where(crossed, near_slope, far_slope * np.where(damping > 0, damping, 0.5))
        near, near_slope = guess, slope
    return np.clip(roots, -0.5, 0.5)


def _deviance_and_next_change(changes: _Changes, rho: Floats) -> tuple[Floats, Floats]:
    squares, log_determinant, gain, error = np.zeros((4, len(rho)))
    for k, size in enumerate(changes.sizes):
        variance = changes.diagonal(k, rho)[0] - rho * gain
        error = size - gain * error
        squares += error * error / variance
        log_determinant += np.log(variance)
        gain = rho / variance
    return len(changes.sizes) * np.log(squares) + log_determinant, gain * error


def _deviance_slope(changes: _Changes, rho: Floats) -> Floats:
    """The derivative of the deviance in rho: the same recurrence, with each `d_x` the derivative of `x`."""
    shape = np.broadcast_shapes(rho.shape, changes.sizes[0].shape)
    squares, d_squares, error, d_error = np.zeros((4, *shape))
    gain = d_gain = d_log_determinant = np.zeros_like(rho)
    for k, size in enumerate(changes.sizes):
        diagonal, d_diagonal = changes.diagonal(k, rho)
        precision = 1 / (diagonal - rho * gain)
        d_variance = d_diagonal - gain - rho * d_gain
        d_error = -d_gain * error - gain * d_error
        error = size - gain * error
        weighted = error * precision
        squares += weighted * error
        d_squares += weighted * (2 * d_error - weighted * d_variance)
        d_log_determinant = d_log_determinant + d_variance * precision
        gain = rho * precision
        d_gain = (1 - gain * d_variance) * precision
    return len(changes.sizes) * d_squares / squares + d_log_determinant
