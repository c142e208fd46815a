"""A cohort simulation that makes synthetic censuses. Its rates are invented to look plausible.

Counts are shaped (area, census, sex, race, age).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cohortcast.sample.geography import Kind

Counts = NDArray[np.int64]
Floats = NDArray[np.float64]

SEXES = ("female", "male")
RACES = ("non_white", "white")
AGES = tuple(range(0, 90, 5))


def _bell(peak_age: float, spread: float) -> Floats:
    return np.exp(-0.5 * ((np.array(AGES) - peak_age) / spread) ** 2)


# Five-year survival by sex, race and age: a Gompertz curve, lower for men.
_SURVIVAL = np.exp(-np.array([1.0, 1.5])[:, None, None] * (0.002 + 0.0003 * np.exp(0.09 * np.array(AGES))))
# Births per woman in five years, by race and age.
_FERTILITY = np.array([[2.2], [1.9]]) * _bell(24, 6) / _bell(24, 6).sum()
_SEX_SHARES_AT_BIRTH = np.array([[1.0], [1.05]]) / 2.05
_MOBILITY = 0.3 + _bell(27, 9) + 0.5 * _bell(3, 7)


class _Households(NamedTuple):
    """Typical size and make-up at the first census, and net migration in five years."""

    people: int
    non_white_share: float
    migration: float
    young_adult_migration: float


_TOWN = _Households(1200, 0.30, 0.0, -0.02)
_CITY = _Households(1500, 0.55, -0.04, 0.12)
_RURAL = _Households(850, 0.20, -0.01, -0.10)
_HOUSEHOLDS = {
    Kind.RURAL: _RURAL,
    Kind.TOWN: _TOWN,
    Kind.CITY: _CITY,
    Kind.BOOM_SUBURB: _Households(700, 0.20, 0.22, -0.10),
    Kind.COAST: _Households(1200, 0.25, -0.12, -0.08),
    Kind.DORMITORY: _CITY._replace(people=600),
    Kind.PRISON: _RURAL._replace(people=500),
    Kind.NURSING_HOME: _TOWN,
    Kind.WATER: _Households(0, 0, 0, 0),
}


class _Residents(NamedTuple):
    """Who lives in one kind of group quarters."""

    people: int
    male_share: float
    non_white_share: float
    age_weights: Floats


_RESIDENTS = {
    Kind.DORMITORY: _Residents(1800, 0.46, 0.35, _bell(17.7, 2.2)),
    Kind.PRISON: _Residents(1400, 0.97, 0.60, _bell(30, 12) * (np.array(AGES) >= 20)),
    Kind.NURSING_HOME: _Residents(140, 0.30, 0.25, _bell(85, 9)),
    Kind.CITY: _Residents(12, 0.60, 0.50, _bell(42, 10) * (np.array(AGES) >= 20)),
}


def simulate_households(kinds: Sequence[Kind], n_censuses: int, random: np.random.Generator) -> Counts:
    """People in households every ten years, by five-year steps of survival, birth and migration."""
    people, non_white_share, migration, young_adult_migration = np.array([_HOUSEHOLDS[k] for k in kinds]).T
    people = people * random.lognormal(0, 0.2, len(kinds))
    non_white_share = np.minimum(non_white_share * random.lognormal(0, 0.3, len(kinds)), 0.95)
    migration = migration + random.normal(0, 0.02, len(kinds))

    # Those who survive to each age, with a baby boom.
    pyramid = np.cumprod(_SURVIVAL, axis=-1) * np.exp(-0.008 * np.array(AGES)) * (1 + 0.25 * _bell(32, 8))
    by_race = people[:, None] * np.column_stack([non_white_share, 1 - non_white_share])
    steps = [random.poisson(by_race[:, None, :, None] * pyramid / pyramid.sum())]
    for _ in range(2 * (n_censuses - 1)):
        shock = random.normal(0, 0.025, len(kinds))
        rates = np.outer(migration + shock, _MOBILITY) + np.outer(young_adult_migration, _bell(20, 4))
        steps.append(_migrate(_age(steps[-1], random), rates[:, None, None, :], random))
    return np.stack(steps[::2], axis=1)


def simulate_group_quarters(kinds: Sequence[Kind], n_censuses: int, random: np.random.Generator) -> Counts:
    """People in group quarters. Residents are replaced, so their ages are alike at every census."""
    expected = np.zeros((len(kinds), n_censuses, len(SEXES), len(RACES), len(AGES)))
    for kind, (people, male, non_white, ages) in _RESIDENTS.items():
        shares = np.outer([1 - male, male], [non_white, 1 - non_white])[:, :, None] * ages / ages.sum()
        expected[[each == kind for each in kinds]] = people * shares
    return random.poisson(expected)


def expected_events(households: Counts) -> Floats:
    """A year's births and deaths at the simulation's rates, shaped (area, census, 2)."""
    births = (households[:, :, SEXES.index("female")] * _FERTILITY).sum(axis=(2, 3))
    deaths = (households * (1 - _SURVIVAL)).sum(axis=(2, 3, 4))
    return np.stack([births, deaths], axis=-1) / 5


def _age(people: Counts, random: np.random.Generator) -> Counts:
    survivors = random.binomial(people, _SURVIVAL)
    aged = np.roll(survivors, 1, axis=-1)
    aged[..., -1] += survivors[..., -1]
    births = (people[:, SEXES.index("female")] * _FERTILITY).sum(axis=-1)
    aged[..., 0] = random.poisson(births[:, None, :] * _SEX_SHARES_AT_BIRTH)
    return aged


def _migrate(people: Counts, net_rates: Floats, random: np.random.Generator) -> Counts:
    turnover = 0.1 * _MOBILITY
    leavers = random.binomial(people, turnover + np.maximum(-net_rates, 0))
    arrivals = random.poisson(people * (turnover + np.maximum(net_rates, 0)))
    return people - leavers + arrivals
