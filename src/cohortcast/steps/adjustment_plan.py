"""What one scenario's adjustments ask of one county in a year, on arrays with a row for each of its areas."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cohortcast.methods.accounts import VitalRates
from cohortcast.methods.adjustments import Mask, newcomers
from cohortcast.methods.age_prior import ORDINARY_SHARES
from cohortcast.methods.leslie import AGE_GROUPS, GROUP_YEARS, Floats

Adjustment = dict[str, Any]
# An area of few people, or of few in group quarters, takes much of its newcomers' mix from its county.
COUNTY_PEOPLE = 20


@dataclass(frozen=True)
class Plan:
    """`households` and `quarters` are the launch's, shaped (area, cell). `rates` is None without ages.

    Each adjustment has the `position` of its area, and they are in order of year.
    """

    adjustments: list[Adjustment]
    years: list[int]
    households: Floats
    quarters: Floats
    rates: VitalRates | None

    def of_kind(self, kind: str, year: int) -> list[Adjustment]:
        """Those that have begun by a year. A later capacity or count of group quarters ends the one before it."""
        begun = [each for each in self.adjustments if each["kind"] == kind and each["year"] <= year]
        return begun if kind == "add" else list({each["position"]: each for each in begun}.values())

    def names(self, year: int, *kinds: str) -> Mask:
        """Which areas have an adjustment of these kinds in force."""
        positions = [each["position"] for kind in kinds for each in self.of_kind(kind, year)]
        return np.isin(np.arange(len(self.households)), positions)

    def levels(self, kind: str, year: int, otherwise: Floats | float) -> Floats:
        """Each area's capacity or group quarters in a year."""
        levels = np.zeros(len(self.households)) + otherwise
        for each in self.of_kind(kind, year):
            levels[each["position"]] = each["population"]
        return levels

    def arrivals(self, adjustment: Adjustment) -> Floats:
        """The people whom an `add` brings and their descendants, shaped (step, cell)."""
        first = -((self.years[0] - adjustment["year"]) // GROUP_YEARS)
        people = np.zeros((len(self.years), self.households.shape[1]))
        if self.rates is None:
            people[first:] = 1
        else:
            races = self.households.reshape(len(self.households), -1, 2 * AGE_GROUPS).sum(axis=2)
            mix = _shares(races[adjustment["position"]] + COUNTY_PEOPLE * _shares(races.sum(axis=0)))
            people[first:] = newcomers(mix, self.rates, len(people) - first).reshape(len(people) - first, -1)
        return people * adjustment["population"]

    def quarters_in(self, year: int) -> Floats:
        """Group quarters by area and cell. More of them are like the area's own, or its county's if it has few."""
        quarters, county = self.quarters.copy(), self.quarters.sum(axis=0)
        if not county.any() and self.rates:
            county = (self.households.sum(axis=0).reshape(-1, 2, AGE_GROUPS) * ORDINARY_SHARES).ravel()
        for each in self.of_kind("group_quarters", year):
            own, level = self.quarters[each["position"]], each["population"]
            kept = min(level, own.sum())
            more = (level - kept) * _shares(own + COUNTY_PEOPLE * _shares(county))
            quarters[each["position"]] = own * (kept / own.sum() if own.any() else 0) + more
        return quarters


def _shares(people: Floats) -> Floats:
    return people / people.sum() if people.any() else np.full(len(people), 1 / len(people))
