"""The Hamilton-Perry projection as a Leslie step on arrays whose last two axes are sex and age.

    P[a, t + y] = max(0, ratio[a] * P[a - y, t] + difference[a])

The open age group is refilled from everyone who reaches it, and the age groups born within a step from
the projected women (Hauer 2021, Coastal Master Plan attachment H7, section 2). A Leslie matrix has one
band below its diagonal, so the product is a shift along the age axis and no matrix is stored.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

AGE_GROUPS = 18
GROUP_YEARS = 5
FEMALE = 0
FIRST_MOTHER_GROUP, MOTHER_GROUPS = 3, 7
BLEND_YEARS = 50
# Keeps rounding error in a level population from deciding the blend.
_LEVEL_TOLERANCE = 1e-9
# At mid-decade, a cohort's change counts this much more against following it than an age's does against staying.
_COHORT_DOUBT = 3


@dataclass(frozen=True)
class Rates:
    """The rates of one step, shaped like the population and indexed by the cell that they fill.

    Where `old_age_ratios` is not NaN, it holds whether ratios or differences are chosen: a constant difference
    would kill the same number of old people however many there are.
    """

    ratios: Floats
    differences: Floats
    children_per_woman: Floats
    step_years: int
    old_age_ratios: Floats | None = None

    def by_ratios(self, chosen: NDArray[np.bool_] | bool) -> "Rates":
        """Keep the ratios where `chosen`, which lacks the sex and age axes, and the differences elsewhere."""
        mask = np.asarray(chosen)[..., None, None]
        ratios, differences = np.where(mask, self.ratios, 1.0), np.where(mask, 0.0, self.differences)
        if self.old_age_ratios is not None:
            is_old = ~np.isnan(self.old_age_ratios)
            ratios, differences = np.where(is_old, self.old_age_ratios, ratios), np.where(is_old, 0.0, differences)
        return replace(self, ratios=ratios, differences=differences)


def age_forward(population: Floats, groups: int) -> Floats:
    """Move everyone up by `groups` age groups. The youngest are left empty."""
    aged = np.zeros_like(population)
    aged[..., groups:] = population[..., :-groups]
    aged[..., -1] = population[..., -groups - 1 :].sum(axis=-1)
    return aged


def mothers(population: Floats, child_group: int = 0) -> Floats:
    """The women of an age to have children in `child_group`: 15-49 for ages 0-4, 20-54 for ages 5-9."""
    first = FIRST_MOTHER_GROUP + child_group
    return population[..., FEMALE, first : first + MOTHER_GROUPS].sum(axis=-1)


def step(population: Floats, rates: Rates) -> Floats:
    """The population one step later."""
    groups = rates.step_years // GROUP_YEARS
    later = age_forward(population, groups)
    later *= rates.ratios
    later += rates.differences
    np.maximum(later, 0, out=later)
    for group in range(groups):
        later[..., group] = rates.children_per_woman[..., group] * mothers(later, group)[..., None]
    return later


def mid_decade(earlier: Floats, later: Floats) -> Floats:
    """The population halfway through a ten-year step, from its two ends E and L.

        at_age[a] = (E[a] + L[a]) / 2 * (1 + (change[a + 5] - change[a - 5]) / 8)
        cohort[a] = (E[a - 5] + L[a + 5]) / 2
        middle[a] = at_age[a] + A^2 / (A^2 + (3 C)^2) * (cohort[a] - at_age[a])

    `change` is L - E as a share of their mean. A and C sum the squared changes, in people, of three neighboring ages
    and of three cohorts. So a large cohort moves through the age groups, while a bulge that stays at its age, as on a
    campus, is left there. A pyramid that is the same at both ends is the same between them. The result is scaled to
    the mean of the two totals, which is all that is done to totals without ages.
    """
    mean = (earlier + later) / 2
    if mean.shape[-1] == 1:
        return mean
    change = np.divide(later - earlier, mean, out=np.zeros(mean.shape), where=mean > 0)
    # A smooth wave of cohorts is higher at its crest than the straight line at that age shows.
    around = _padded(change, "edge")
    middle = mean * (1 + (around[..., 2:] - around[..., :-2]) / 8)
    # The youngest cohort has no start, and the two oldest end in the open group.
    starts, ends = earlier[..., :-3], later[..., 2:-1]
    of_ages = _sum_of_three((later - earlier) ** 2)[..., 1:-2] ** 2
    of_cohorts = (_COHORT_DOUBT * _sum_of_three((ends - starts) ** 2)) ** 2
    moving = np.divide(of_ages, of_ages + of_cohorts, out=np.zeros_like(of_ages), where=of_ages > 0)
    middle[..., 1:-2] += moving * ((starts + ends) / 2 - middle[..., 1:-2])
    total, wanted = (people.sum(axis=(-2, -1), keepdims=True) for people in (middle, mean))
    return np.divide(middle * wanted, total, out=mean, where=total > 0)


def _padded(values: Floats, mode: Literal["edge", "constant"]) -> Floats:
    return np.pad(values, [(0, 0)] * (values.ndim - 1) + [(1, 1)], mode)


def _sum_of_three(values: Floats) -> Floats:
    around = _padded(values, "constant")
    return around[..., :-2] + values + around[..., 2:]


def project(launch: Floats, rates: Rates) -> Iterator[Floats]:
    """The population at the launch and every five years after it, without end."""
    current = launch
    while True:
        yield current
        later = step(current, rates)
        if rates.step_years > GROUP_YEARS:
            yield mid_decade(current, later)
        current = later


@dataclass(frozen=True)
class BlendChoice:
    """Per population: whether it takes ratios, and whether its difference run meets the floor at zero."""

    uses_ratios: NDArray[np.bool_]
    is_floored: NDArray[np.bool_]


def choose_blend(launch: Floats, rates: Rates) -> BlendChoice:
    """Take ratios only if the difference run ends below the launch total and the ratio run never exceeds it.

    Both runs last BLEND_YEARS whatever the horizon, so that a longer study does not change a shorter one.
    """
    groups = rates.step_years // GROUP_YEARS
    ratio_rates, difference_rates = rates.by_ratios(True), rates.by_ratios(False)
    launch_total = launch.sum(axis=(-2, -1))
    by_ratios = by_differences = launch
    rises = np.zeros(launch_total.shape, dtype=bool)
    is_floored = np.zeros(launch_total.shape, dtype=bool)
    for _ in range(BLEND_YEARS // rates.step_years):
        is_floored |= (age_forward(by_differences, groups) + difference_rates.differences < -1e-9).any(axis=(-2, -1))
        by_ratios, by_differences = step(by_ratios, ratio_rates), step(by_differences, difference_rates)
        rises |= by_ratios.sum(axis=(-2, -1)) > launch_total * (1 + _LEVEL_TOLERANCE)
    declines = by_differences.sum(axis=(-2, -1)) < launch_total * (1 - _LEVEL_TOLERANCE)
    return BlendChoice(uses_ratios=declines & ~rises, is_floored=is_floored)
