"""What a shift does to an area: it multiplies every income, or every cell's odds of poverty, by exp(shift).

Both measures give a place's *level*, the log of its median or the log-odds of its rate, which rises with the shift.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, special

from cohortcast.methods.leslie import Floats

Indexes = NDArray[np.intp]
# In the open top band, the share of households above an income falls as this power of it.
PARETO_INDEX = 2.5
# Multiples of the top band's bound, by which a median within that band is still told from another.
TAIL_BOUNDS = np.array([1.25, 1.5, 2, 3, 5, 10, 100])
# In logs. A distribution that needs more is too narrow to hold its areas' anchors, and the anchors come first.
MOST_NARROWING = 0.15
BISECTIONS = 34


def summed(places: Indexes, values: Floats) -> Floats:
    """Values by area along the first axis, summed to the place that holds each area."""
    return sparse.csr_array((np.ones(len(places)), (places, np.arange(len(places))))) @ values


def band_positions(bounds: Floats, incomes: Floats) -> Floats:
    """How many bands lie below each income, in fractions of their households. Closed bands are filled evenly."""
    in_tail = 1 - (bounds[-1] / np.maximum(incomes, bounds[-1])) ** PARETO_INDEX
    return np.interp(incomes, bounds, np.arange(len(bounds))) + in_tail


def bisect(is_short: Callable[[Floats], NDArray[np.bool_]], shape: tuple[int, ...], reach: float) -> Floats:
    """The amounts within `reach` of 0 at which a rising function stops being short of its target, all at once."""
    amounts = np.zeros(shape)
    for step in reach / 2.0 ** np.arange(1, BISECTIONS + 1):
        amounts += np.where(is_short(amounts), step, -step)
    return amounts


@dataclass(frozen=True)
class Incomes:
    """Households by area and band, and the bands' lower bounds, of which the first is 0.

    cuts: by area, the shifted incomes that count as each bound, where those are not the bounds themselves.
    """

    households: Floats
    bounds: Floats
    cuts: Floats | None = None
    largest_shift: ClassVar[float] = np.log(10)

    @property
    def _all_bounds(self) -> Floats:
        return np.concatenate([self.bounds, self.bounds[-1] * TAIL_BOUNDS])

    def _positions(self, shifts: Floats) -> Floats:
        cuts = self._all_bounds if self.cuts is None else self.cuts
        return band_positions(self.bounds, cuts / np.exp(shifts)[:, None])

    def _below(self, shifts: Floats) -> Floats:
        """Each area's households below each bound."""
        positions = self._positions(shifts)
        bands = np.minimum(positions.astype(np.intp), len(self.bounds) - 1)
        through, within = (np.take_along_axis(each, bands, 1) for each in (self.households.cumsum(1), self.households))
        return through - within * (bands + 1 - positions)

    def edges(self, shifts: Floats) -> Floats:
        """By area, the positions in the unshifted bands at which each band now starts, and at which the last ends."""
        count = len(self.bounds)
        return np.pad(self._positions(shifts)[:, :count], [(0, 0), (0, 1)], constant_values=count)

    def levels(self, shifts: Floats, places: Indexes) -> Floats:
        """The log of each place's median, interpolated within its band. NaN where it has no households."""
        bounds, below = self._all_bounds, summed(places, self._below(shifts))
        half = summed(places, self.households.sum(axis=1)) / 2
        rows, upper = np.arange(len(half)), (below >= half[:, None] * (1 - 1e-12)).argmax(axis=1)
        with np.errstate(invalid="ignore"):
            past = (below[rows, upper] - half) / (below[rows, upper] - below[rows, upper - 1])
        return np.log(bounds[upper] - past * (bounds[upper] - bounds[upper - 1]))

    def narrowed(self, shifts: Floats, wider: Indexes) -> "Incomes":
        """The same households, with the shifted areas' incomes drawn in to give each wider place its old bands.

        A wider place's distribution already holds the differences between its areas, which shifts would count again.
        """

        def moved(amounts: Floats) -> "Incomes":
            cuts = self._all_bounds * np.exp(amounts[wider] * (shifts != 0)[:, None])
            return replace(self, cuts=np.maximum.accumulate(cuts, axis=1))

        old = summed(wider, self._below(0 * shifts))
        return moved(bisect(lambda each: summed(wider, moved(each)._below(shifts)) < old, old.shape, MOST_NARROWING))

    def level_of(self, medians: Floats) -> Floats:
        return np.log(medians)

    def value_of(self, levels: Floats) -> Floats:
        """The median as it is published, which stops at the top band."""
        return np.minimum(np.exp(levels), self.bounds[-1])

    def sampling_variance(self, noise: Floats, anchors: Floats, levels: Floats) -> Floats:
        """`noise` is already the variance of the log of a median."""
        return noise


@dataclass(frozen=True)
class Poverty:
    """People whose poverty status is known, and their rate of poverty, by area and cell."""

    universe: Floats
    rates: Floats
    largest_shift: ClassVar[float] = np.log(1000)

    def levels(self, shifts: Floats, places: Indexes) -> Floats:
        """The log-odds of each place's rate. NaN where it has nobody, and infinite where none or all are poor."""
        raised = self.rates * np.exp(shifts)[:, None]
        poor = (self.universe * (raised / (1 - self.rates + raised))).sum(axis=1)
        with np.errstate(invalid="ignore"):
            return special.logit(summed(places, poor) / summed(places, self.universe.sum(axis=1)))

    def level_of(self, rates: Floats) -> Floats:
        return special.logit(rates)

    def value_of(self, levels: Floats) -> Floats:
        return special.expit(levels)

    def sampling_variance(self, noise: Floats, anchors: Floats, levels: Floats) -> Floats:
        """The variance of log-odds from a sample of 1 / noise.

        It is taken midway between the anchor and the model. At the anchor's own rate, the lowest would count for least.
        """
        rates = (anchors + special.expit(levels)) / 2
        return noise / (rates * (1 - rates))
