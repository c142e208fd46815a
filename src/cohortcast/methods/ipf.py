"""Iterative proportional fitting (IPF) of many tables at once, with a cap on every cell.

Each table is fitted as x[i, j] = min(cap[i, j], seed[i, j] * r[i] * c[j]): of the tables that meet the
margins and the caps, the nearest to the seed in relative entropy. Without caps it is the table that classic
IPF (Deming and Stephan, 1940) tends to.

A round solves for the column factors c and then adjusts the row factors r. Classic IPF multiplies r by target
over sum, which takes thousands of rounds where a row is nearly full, as a prison's is. A damped Newton step
reaches the same table in a few dozen at most.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Tables of equal height are stacked as (table, row, column); a total is named for the axis that it sums over.
_DOWN_COLUMNS, _ALONG_ROWS = 1, 2
_BLOCK_CELLS = 32_768
# Margins that cannot be met push factors apart for ever; this keeps their products finite and above zero.
_FACTOR_LIMIT = 1e60
_MIN_REACH, _MAX_REACH = 1e-6, 2.0
# Scaling every row alike changes nothing, so an undamped step has no single solution.
_MIN_DAMPING = 1e-12


class IpfFit(NamedTuple):
    """The fitted `values`, shaped like the seed, and three figures per table.

    margin_error: the largest absolute gap between a given row or column total and the fitted one.
    converged: whether that gap is within the tolerance.
    rounds: how many rounds the table took.
    """

    values: Floats
    margin_error: Floats
    converged: NDArray[np.bool_]
    rounds: NDArray[np.int64]


def fit_tables(
    seed: Floats,
    caps: Floats,
    table_of_row: NDArray[np.integer],
    row_totals: Floats,
    column_totals: Floats,
    max_rounds: int = 100,
    tolerance: float = 1e-6,
) -> IpfFit:
    """Scale `seed` to the totals without passing `caps`. A cell whose seed is zero stays zero.

    seed, caps: (n_rows, n_columns), the rows of all tables. A cap may be infinite.
    table_of_row: (n_rows,), sorted; each row's index into `column_totals`.
    row_totals: (n_rows,). column_totals: (n_tables, n_columns). NaN marks a total that is not given.

    Where the margins disagree or cannot both be met, the column totals win, as far as the caps allow.
    """
    seed, caps, row_totals, column_totals = (
        np.asarray(array, dtype=np.float64) for array in (seed, caps, row_totals, column_totals)
    )
    table_of_row = np.asarray(table_of_row)
    _check(seed, caps, table_of_row, row_totals, column_totals, max_rounds)
    n_tables, n_columns = column_totals.shape
    first_rows = np.searchsorted(table_of_row, np.arange(n_tables + 1))
    heights = np.diff(first_rows)

    values = np.zeros(seed.shape)
    margin_error = np.zeros(n_tables)
    rounds = np.zeros(n_tables, dtype=np.int64)
    for height in np.unique(heights):
        alike = np.flatnonzero(heights == height)
        step = max(1, _BLOCK_CELLS // max(1, height * n_columns))
        for tables in np.split(alike, range(step, len(alike), step)):
            rows = first_rows[tables, None] + np.arange(height)
            totals = row_totals[rows][:, :, None], column_totals[tables][:, None, :]
            fitted, rounds[tables] = _fit_stack(seed[rows], caps[rows], *totals, max_rounds, tolerance)
            values[rows] = fitted
            margin_error[tables] = _margin_error(fitted, *totals)
    return IpfFit(values, margin_error, margin_error <= tolerance, rounds)


def _check(
    seed: Floats,
    caps: Floats,
    table_of_row: NDArray[np.integer],
    row_totals: Floats,
    column_totals: Floats,
    max_rounds: int,
) -> None:
    if seed.ndim != 2 or caps.shape != seed.shape or column_totals.shape[1:] != seed.shape[1:]:
        raise ValueError("seed and caps must be (n_rows, n_columns), and column_totals (n_tables, n_columns)")
    if not table_of_row.shape == row_totals.shape == seed.shape[:1]:
        raise ValueError("table_of_row and row_totals must have one value per row")
    is_sorted = (table_of_row[1:] >= table_of_row[:-1]).all()
    if not (is_sorted and np.isin(table_of_row, np.arange(len(column_totals))).all()):
        raise ValueError("table_of_row must be sorted indexes into column_totals")
    if not (np.isfinite(seed).all() and (seed >= 0).all() and (caps >= 0).all()):
        raise ValueError("seed must be finite, and neither seed nor caps may be negative or NaN")
    if any((totals < 0).any() or np.isinf(totals).any() for totals in (row_totals, column_totals)):
        raise ValueError("totals must not be negative or infinite")
    if max_rounds < 1:
        raise ValueError("max_rounds must be at least 1")


def _fit_stack(
    seed: Floats, caps: Floats, row_totals: Floats, column_totals: Floats, max_rounds: int, tolerance: float
) -> tuple[Floats, NDArray[np.int64]]:
    caps = np.where((seed > 0) & (column_totals != 0), caps, 0)
    open_caps = np.where(row_totals == 0, 0, caps)
    column_targets = np.minimum(column_totals, _total(open_caps, _DOWN_COLUMNS))
    row_targets = _reconcile(row_totals, _total(open_caps, _ALONG_ROWS), column_targets)
    values, rounds = _iterate(seed, open_caps, row_targets, column_targets, max_rounds, tolerance)

    # Rows whose total is zero take only what the other rows have no room for.
    overflow = np.nan_to_num(column_totals - column_targets)
    if overflow.any():
        spare_caps = np.where(row_totals == 0, caps, 0)
        values += _fill(np.where(spare_caps > 0, seed, 0), spare_caps, overflow, _DOWN_COLUMNS)
    return values, rounds


def _reconcile(row_totals: Floats, row_room: Floats, column_targets: Floats) -> Floats:
    """Row totals within their caps that add up to the column totals, so that a fit to them can end early."""
    targets = np.minimum(row_totals, row_room)
    grand_total = _total(column_targets, _ALONG_ROWS)
    rescaled = _fill(np.where(row_room > 0, row_totals, 0), row_room, grand_total, _DOWN_COLUMNS)
    return np.where(np.isnan(grand_total + _total(targets, _DOWN_COLUMNS)), targets, rescaled)


def _iterate(
    seed: Floats, caps: Floats, row_targets: Floats, column_targets: Floats, max_rounds: int, tolerance: float
) -> tuple[Floats, NDArray[np.int64]]:
    values = np.zeros(seed.shape)
    rounds = np.zeros(len(seed), dtype=np.int64)
    active = np.arange(len(seed))
    weights = seed = np.where(caps > 0, seed, 0)
    step = gaps = np.zeros(row_targets.shape)
    reach: Floats = np.full((len(seed), 1, 1), _MAX_REACH)
    for _ in range(max_rounds):
        weights = weights * _factors(weights, caps, column_targets, _DOWN_COLUMNS)
        values[active] = fitted = np.minimum(weights, caps)
        rounds[active] += 1
        unmet = _margin_error(fitted, row_targets, column_targets) > tolerance
        if not unmet.any():
            break
        active = active[unmet]
        seed, caps, row_targets, column_targets, weights, step, last_gaps, reach = (
            array[unmet] for array in (seed, caps, row_targets, column_targets, weights, step, gaps, reach)
        )
        gaps = np.nan_to_num(row_targets - _total(fitted[unmet], _ALONG_ROWS))
        reach = _next_reach(reach, step, last_gaps, gaps)
        step = _row_step(np.where(weights < caps, weights, 0), gaps, row_targets, column_targets, reach)
        weights = np.clip(weights * np.exp(step), seed / _FACTOR_LIMIT, seed * _FACTOR_LIMIT)
    return values, rounds


def _row_step(uncapped: Floats, gaps: Floats, row_targets: Floats, column_targets: Floats, reach: Floats) -> Floats:
    """The change in log r, at most `reach`, that closes the rows' gaps once the columns are fitted again.

    The row sums' derivative in log r is diag(row sums) - coupling @ coupling.T, over the uncapped cells.
    """
    given = ~np.isnan(row_targets)
    column_sums = np.where(np.isnan(column_targets), 0, _total(uncapped, _DOWN_COLUMNS))
    coupling = _ratio(uncapped * given, np.sqrt(column_sums))
    # Damping in proportion to size shares a gap that cannot be closed as classic IPF does, pro rata.
    sizes = np.where(given, 2 * row_targets - gaps, 0)
    worst = _ratio(np.abs(gaps), sizes).max(axis=_DOWN_COLUMNS, keepdims=True)
    diagonal = _total(uncapped, _ALONG_ROWS) + np.where(sizes > 0, sizes * (worst / reach + _MIN_DAMPING), 1)

    _, height, width = coupling.shape
    if height <= width:
        return np.asarray(np.linalg.solve(diagonal * np.eye(height) - coupling @ coupling.mT, gaps))
    # Woodbury's identity keeps the system small for a tall table.
    scaled = coupling / diagonal
    return gaps / diagonal + scaled @ np.linalg.solve(np.eye(width) - coupling.mT @ scaled, scaled.mT @ gaps)


def _next_reach(reach: Floats, step: Floats, gaps_before: Floats, gaps_after: Floats) -> Floats:
    """Shorten the reach after a step that overshot, as one across a cap can; otherwise lengthen it."""
    overshot = _total((gaps_after + gaps_before / 2) * step, _DOWN_COLUMNS) < 0
    length = np.abs(step).max(axis=_DOWN_COLUMNS, keepdims=True)
    return np.clip(np.where(overshot, length / 2, reach * 1.5), _MIN_REACH, _MAX_REACH)


def _fill(weights: Floats, caps: Floats, totals: Floats, axis: int) -> Floats:
    return np.minimum(weights * _factors(weights, caps, totals, axis), caps)


def _factors(weights: Floats, caps: Floats, totals: Floats, axis: int) -> Floats:
    """The f of each line at which sum(min(f * weights, caps)) meets its total; 1 where it has no total.

    Cells that pass their cap are held there and the others share the rest, until no more pass.
    """
    factors = _ratio(totals, _total(weights, axis))
    n_capped = 0
    while True:
        capped = weights * factors > caps
        n_capped, n_before = int(np.count_nonzero(capped)), n_capped
        if n_capped == n_before:
            return np.where(np.isnan(totals), 1, factors)
        rest = totals - _total(np.where(capped, caps, 0), axis)
        factors = np.maximum(factors, _ratio(rest, _total(np.where(capped, 0, weights), axis)))


def _margin_error(values: Floats, row_totals: Floats, column_totals: Floats) -> Floats:
    row_gaps = np.abs(_total(values, _ALONG_ROWS) - row_totals)[:, :, 0]
    column_gaps = np.abs(_total(values, _DOWN_COLUMNS) - column_totals)[:, 0, :]
    return np.fmax.reduce(np.hstack([row_gaps, column_gaps]), axis=1, initial=0)


def _total(values: Floats, axis: int) -> Floats:
    return values.sum(axis=axis, keepdims=True)


def _ratio(amount: Floats, base: Floats) -> Floats:
    return amount / np.where(base > 0, base, np.inf)
