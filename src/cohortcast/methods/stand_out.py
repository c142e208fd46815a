"""Place group-quarters totals in the cells that stand out against a household profile."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ids = NDArray[np.intp]

# A place with more of its people in group quarters than this says little about households.
MOSTLY_HOUSEHOLDS = 0.1
# The state's profile counts as this many people beside the county's, and decides where the county is thin.
STATE_WEIGHT = 500.0
# Stand-ins where a state has no other household place with the race. Each counts only if those before it are absent.
OTHER_RACES_WEIGHT, OWN_WEIGHT, INSTITUTION_WEIGHT = 1e-4, 1e-7, 1e-12


def sum_rows(values: Floats, group_of_row: Ids, groups: int) -> Floats:
    """Add up the rows of each group."""
    sums = np.zeros((groups, *values.shape[1:]))
    np.add.at(sums, group_of_row, values)
    return sums


def household_profiles(population: Floats, group_quarters: Floats, county_of_place: Ids, state_of_place: Ids) -> Floats:
    """For each place, the age and sex shares within each race of the other household places in its county.

    population is (places, races, sexes x ages) and group_quarters (places,). Every share is above zero
    where the place has people.
    """
    is_typical = group_quarters <= MOSTLY_HOUSEHOLDS * population.sum(axis=(1, 2))
    weighted = population * np.where(is_typical, 1.0, INSTITUTION_WEIGHT)[:, None, None]
    county = sum_rows(weighted, county_of_place, county_of_place.max() + 1)[county_of_place]
    state = sum_rows(weighted, state_of_place, state_of_place.max() + 1)[state_of_place]
    # A place is left out of its own profile, or its dormitory would be expected there and not stand out.
    county, state = np.maximum(county - weighted, 0), np.maximum(state - weighted, 0)
    state += OTHER_RACES_WEIGHT * state.sum(axis=1, keepdims=True) + OWN_WEIGHT * weighted
    return _shares(county + STATE_WEIGHT * _shares(state))


def _shares(counts: Floats) -> Floats:
    totals = counts.sum(axis=-1, keepdims=True)
    return np.divide(counts, totals, out=np.zeros_like(counts), where=totals > 0)


def take_standing_out(population: Floats, expected: Floats, group_of_cell: Ids, totals: Floats) -> Floats:
    """Take each group's total from its cells, highest ratio to `expected` first.

    The result is max(0, population - level * expected), with each group's level set to meet its total. No
    cell gives more than it has, so a total above the group's population takes everyone. Each round drops
    the cells below the level, which then only rises (Michelot's algorithm), so the rounds are few.
    """
    taken = np.zeros_like(population)
    active = np.flatnonzero((population > 0) & (totals[group_of_cell] > 0))
    while True:
        groups = group_of_cell[active]
        staying = np.bincount(groups, population[active], len(totals)) - totals
        levels = np.maximum(staying[groups], 0) / np.bincount(groups, expected[active], len(totals))[groups]
        excess = population[active] - levels * expected[active]
        if (excess >= 0).all():
            taken[active] = excess
            return taken
        active = active[excess >= 0]
