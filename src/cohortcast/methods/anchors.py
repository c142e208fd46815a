"""Shift areas towards their anchors: a bivariate Fay-Herriot estimate, benchmarked to the survey's wider places.

    gap = the anchor's level - the model's level - the mean of that among the place's neighbours
    move = expected + weight x (gap - expected)        weight = true variance / (true variance + sampling variance)

`expected` is the gap that the other measure's anchor suggests. Tracts move first, and then block groups within them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cohortcast.methods.leslie import Floats
from cohortcast.methods.shifted_rates import Incomes, Indexes, Poverty, bisect, summed

Flags = NDArray[np.bool_]
Measure = Incomes | Poverty

INCOME, POVERTY = "median_household_income", "poverty_rate"
# The standard deviations of true gaps, in log income and log-odds of poverty, and their correlation.
TRACT_SPREADS = {INCOME: 0.25, POVERTY: 0.5}
BLOCK_GROUP_SPREADS = {INCOME: 0.22, POVERTY: 0.45}
CORRELATION = -0.7
# Anchors that cover less of a wider place's people than this do not show its level.
LEAST_COVER = 0.5
# Shrunken estimates vary less than the truth, and so find too few very poor places. Each move is stretched to the true
# variance, but by no more than this, which adds at most 4% of that variance to its squared error.
LARGEST_STRETCH = 1.2


class Anchors(NamedTuple):
    """One measure's anchors by place, NaN where there is none.

    bounds: 1 if the truth is at least the value, -1 if at most, else 0.
    unseen: the share of a tract's people that the block groups behind its anchor leave out.
    """

    values: Floats
    noise: Floats
    bounds: Floats
    unseen: Floats


@dataclass(frozen=True)
class Stage:
    """The anchors of one geographic level. `places`, `wider` and `is_measured` are by area.

    wider: for each measure, the place whose level is kept.
    is_measured: whether the model's poverty is already a survey's figure for this very place.
    """

    places: Indexes
    anchors: Mapping[str, Anchors]
    wider: Mapping[str, Indexes]
    spreads: Mapping[str, float]
    is_measured: Flags


@dataclass
class Fit:
    """One measure by area: its shift, the weight of its narrowest anchor, and what stood in the way."""

    measure: Measure
    shifts: Floats
    weights: Floats
    is_capped: Flags
    is_sparse: Flags


class _Evidence(NamedTuple):
    """By place: the model's level, the gap and its sampling variance, which is infinite where there is no anchor."""

    levels: Floats
    gaps: Floats
    variances: Floats


def fit_shifts(measures: Mapping[str, Measure], stages: Sequence[Stage], people: Floats) -> dict[str, Fit]:
    """Each measure's shifts. The wider places of the first stage end at their unshifted levels."""
    none = np.zeros(len(people))
    fits = {name: Fit(each, none, np.full_like(none, np.nan), none > 0, none > 0) for name, each in measures.items()}
    for stage in stages:
        evidence = {name: _evidence(name, measure, stage, fits[name], people) for name, measure in measures.items()}
        for name, measure in measures.items():
            fit, places = fits[name], stage.places
            moves, weights, is_informed = _moves(name, evidence, stage)
            moved = _solve(measure, fit.shifts, places, evidence[name].levels + moves, is_informed[places])
            kept = measure.levels(fit.shifts, stage.wider[name])
            fit.is_capped = fit.is_capped | (np.abs(moved) >= measure.largest_shift)
            fit.shifts = _hold(measure, moved, stage.wider[name], kept, is_informed[places], people)
            fit.weights = np.where(np.isfinite(evidence[name].variances[places]), weights[places], fit.weights)
    for name, measure in measures.items():
        fit, wider, areas = fits[name], stages[0].wider[name], np.arange(len(people))
        if isinstance(measure, Incomes):
            fit.measure = measure.narrowed(fit.shifts, wider)
            fit.shifts = _solve(fit.measure, fit.shifts, areas, measure.levels(fit.shifts, areas), fit.shifts != 0)
        fit.shifts = _hold(fit.measure, fit.shifts, wider, measure.levels(none, wider), fit.shifts != 0, people)
    return fits


def _evidence(name: str, measure: Measure, stage: Stage, fit: Fit, people: Floats) -> _Evidence:
    """Also marks in `fit` the areas whose anchor is one of few, or is out of any shift's reach."""
    anchors, places, wider = stage.anchors[name], stage.places, stage.wider[name]
    levels = measure.levels(fit.shifts, places)
    gaps = measure.level_of(anchors.values) - levels
    has_gap = np.isfinite(gaps)
    is_covered = _is_covered(wider, has_gap[places], people)
    fit.is_sparse = fit.is_sparse | (has_gap[places] & ~is_covered)
    fit.is_capped = fit.is_capped | np.isinf(gaps)[places]

    gaps = np.where(has_gap, gaps, 0)
    offsets = _offsets(gaps[places], people * has_gap[places], wider, is_covered, is_in_dollars=name == INCOME)
    gaps = gaps - _by_place(places, offsets)
    # A model that is already past a top or bottom code agrees with it.
    gaps = np.where(has_gap & ~(gaps * anchors.bounds < 0), gaps, 0)
    variances = measure.sampling_variance(anchors.noise, anchors.values, levels)
    variances = variances + anchors.unseen * BLOCK_GROUP_SPREADS[name] ** 2
    return _Evidence(levels, gaps, np.where(has_gap, variances, np.inf))


def _offsets(gaps: Floats, people: Floats, wider: Indexes, is_covered: Flags, is_in_dollars: bool) -> Floats:
    """By area, the part of its gap that is another year's prices and economy: the mean gap of its wider place.

    Sparse anchors take the mean of the covered places. With none, rates stand as given and medians among themselves.
    """
    pool = people * is_covered
    if is_in_dollars and not pool.any():
        pool = people
    overall = np.average(gaps, weights=pool) if pool.any() else 0.0
    sums, totals = (summed(wider, each)[wider] for each in (gaps * people, people))
    return np.divide(sums, totals, out=np.full_like(gaps, overall), where=is_covered)


def _moves(name: str, evidence: Mapping[str, _Evidence], stage: Stage) -> tuple[Floats, Floats, Flags]:
    """By place: how far its level moves, its own anchor's weight, and whether either measure says anything."""
    own, spread = evidence[name], stage.spreads[name]
    expected, explained = np.zeros((2, len(own.gaps)))
    for other in evidence.keys() - {name}:
        reliability = stage.spreads[other] ** 2 / (stage.spreads[other] ** 2 + evidence[other].variances)
        if name == POVERTY:
            reliability = reliability * (1 - _by_place(stage.places, stage.is_measured.astype(float)))
        expected = CORRELATION * spread / stage.spreads[other] * reliability * evidence[other].gaps
        explained = CORRELATION**2 * reliability
    true_variance = spread**2 * (1 - explained)
    weights = true_variance / (true_variance + own.variances)
    known = 1 - (1 - explained) * (1 - weights)
    stretch = 1 / np.sqrt(np.maximum(known, LARGEST_STRETCH**-2))
    return stretch * (expected + weights * (own.gaps - expected)), stretch * weights, known > 0


def _by_place(places: Indexes, of_areas: Floats) -> Floats:
    """A value that all of a place's areas share."""
    return summed(places, of_areas) / np.bincount(places)


def _is_covered(wider: Indexes, is_anchored: Flags, people: Floats) -> Flags:
    """By area, whether enough of its wider place's people are in anchored areas."""
    anchored = summed(wider, people * is_anchored)
    return ((anchored > 0) & (anchored >= LEAST_COVER * summed(wider, people)))[wider]


def _hold(measure: Measure, shifts: Floats, wider: Indexes, levels: Floats, is_moved: Flags, people: Floats) -> Floats:
    """Return each wider place to its level, through the areas that moved or, if those are few, through all."""
    return _solve(measure, shifts, wider, levels, is_moved | ~_is_covered(wider, is_moved, people))


def _solve(measure: Measure, shifts: Floats, places: Indexes, targets: Floats, may_move: Flags) -> Floats:
    """Add to the shifts of a place's areas the one amount that brings it to its target level."""
    with np.errstate(invalid="ignore"):
        may_move = may_move & (np.abs(measure.levels(shifts, places) - targets) > 1e-9)[places]
    if not may_move.any():
        return shifts
    limit = measure.largest_shift

    def added(amounts: Floats) -> Floats:
        return np.clip(shifts + may_move * amounts[places], -limit, limit)

    return added(bisect(lambda amounts: measure.levels(added(amounts), places) < targets, targets.shape, 2 * limit))
