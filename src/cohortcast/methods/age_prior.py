"""Place group-quarters totals at the ages where people live in group quarters, on arrays that end in sex and age.

Nearly every place has some nursing homes and a jail, which are too small to stand out, so they are placed first at
their ordinary rates. The rest goes to the cells that stand out against households, by a margin that is wide at the
ages where group quarters are rare. The figures are rounded from the 2024 ACS PUMS of Louisiana and Mississippi.
"""

import numpy as np

from cohortcast.methods.leslie import AGE_GROUPS, FEMALE, GROUP_YEARS
from cohortcast.methods.stand_out import Floats, Ids, take_standing_out


def _by_age(steps: dict[int, float]) -> Floats:
    """Each value holds from its age to the next one given."""
    ages = np.arange(AGE_GROUPS) * GROUP_YEARS
    return np.array(list(steps.values()), float)[np.searchsorted(list(steps), ages, side="right") - 1]


_NURSING = {70: 0.01, 75: 0.02, 80: 0.04, 85: 0.1}
# Women, then men.
ORDINARY_SHARES = np.stack([_by_age({0: 0, 15: 0.002} | _NURSING), _by_age({0: 0, 15: 0.008, 55: 0.004} | _NURSING)])
# A cell stands out once it passes this multiple of its household size. Children's is met only when no adult is left.
MARGINS = np.stack([_by_age({0: 1e6, 15: 1, 25: 1.4}), _by_age({0: 1e6, 15: 1, 60: 1.2, 75: 1.4})])
IS_RARELY_IN_GROUP_QUARTERS = np.stack([_by_age({0: 1, 15: 0, 25: 1, 75: 0}), _by_age({0: 1, 15: 0})]) > 0
# Keeps some household size in a place that is all dormitory.
LEAST_HOUSEHOLD_SHARE = 0.01
PRIOR_WOMEN = 20


def household_sizes(population: Floats, profiles: Floats) -> Floats:
    """What each cell would hold in households alone, judged by the children and women of its area and race."""
    rare, cells = IS_RARELY_IN_GROUP_QUARTERS, (-2, -1)
    counted, share = ((values * rare).sum(axis=cells, keepdims=True) for values in (population, profiles))
    everyone = population.sum(axis=cells, keepdims=True)
    households = np.divide(counted, share, out=everyone.copy(), where=share > 0)
    sizes = profiles * np.clip(households, LEAST_HOUSEHOLD_SHARE * everyone, everyone)
    # Where women of an age are unusually few or many, so are the men who live in households.
    women = (population[..., FEMALE, :] + PRIOR_WOMEN) / (sizes[..., FEMALE, :] + PRIOR_WOMEN)
    sizes[..., 1 - FEMALE, :] *= np.where(rare[FEMALE] & ~rare[1 - FEMALE], women, 1)
    return sizes


def place_totals(population: Floats, profiles: Floats, total_of_cell: Ids, totals: Floats) -> Floats:
    """Group quarters by cell. `profiles` holds households' shares by sex and age, and `total_of_cell` is flat."""
    ordinary = (population * ORDINARY_SHARES).ravel()
    usual = np.bincount(total_of_cell, ordinary, len(totals))
    placed = np.clip(totals, 0, usual)
    ordinary *= np.divide(placed, usual, out=np.zeros(len(totals)), where=usual > 0)[total_of_cell]
    expected = (household_sizes(population, profiles) * MARGINS).ravel()
    standing_out = take_standing_out(population.ravel() - ordinary, expected, total_of_cell, totals - placed)
    return (ordinary + standing_out).reshape(population.shape)
