"""A planner's adjustments to one county: who arrives, and how the other areas make room or take the overflow.

The areas that an adjustment names are held at their totals. All the others form one more row, and that table is fitted
to the county's total in each group of cells by IPF. An area that would pass its capacity is then held at it too, and
the fit is repeated. With one group, this scales the other areas alike.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cohortcast.methods.accounts import VitalRates
from cohortcast.methods.ipf import fit_tables
from cohortcast.methods.leslie import Floats

Mask = NDArray[np.bool_]

# Percent in each five-year age group of the people in households who moved within the year, rounded from the 2024 ACS
# PUMS of Louisiana and Mississippi. The sexes are taken as equal in number.
MOVERS = np.array([7.1, 7.6, 6.8, 7.8, 15.4, 11.8, 8.3, 7.5, 6.5, 4.7, 3.8, 3.2, 3.2, 2.3, 1.5, 1.1, 0.8, 0.6])
TOLERANCE = 1e-7


class Settled(NamedTuple):
    """What multiplies each area's people in each group. `factors` does so for the areas that are not held."""

    scales: Floats
    factors: Floats
    is_held: Mask


def newcomers(race_shares: Floats, rates: VitalRates, steps: int) -> Floats:
    """What becomes of one person who arrives, shaped (step, race, sex, age). Nobody moves on."""
    path = [race_shares[:, None, None] * np.stack([MOVERS, MOVERS]) / (2 * MOVERS.sum())]
    for _ in range(steps - 1):
        path.append(rates.with_children(path[-1], rates.survivors(path[-1], range(1)), range(1)))
    return np.stack(path)


def settle(wanted: Floats, totals: Floats, room: Floats, held_in_turn: list[Mask]) -> Settled | None:
    """Scale `wanted`, shaped (area, group), to `totals` by group with no area above its `room`. None if nothing can.

    Each mask of `held_in_turn` names areas that keep their totals, and is tried if the one before it fails.
    """
    if (totals < -TOLERANCE).any() or (room < -TOLERANCE).any():
        return None
    attempts = (_settle(wanted, totals.clip(min=0), room.clip(min=0), is_held) for is_held in held_in_turn)
    return next((settled for settled in attempts if settled), None)


def _settle(wanted: Floats, totals: Floats, room: Floats, is_held: Mask) -> Settled | None:
    targets = np.minimum(wanted.sum(axis=1), room)
    # Holding an area only ever sends more people to the rest, so no area needs to be let go again.
    while True:
        seed = np.vstack([wanted[is_held], wanted[~is_held].sum(axis=0)])
        fitted = _fitted(seed, np.append(targets[is_held], totals.sum() - targets[is_held].sum()), totals)
        if fitted is None:
            return None
        row_scales = np.divide(fitted, seed, out=np.ones_like(seed), where=seed > 0)
        scales = np.tile(row_scales[-1], (len(wanted), 1))
        scales[is_held] = row_scales[:-1]
        is_over = ~is_held & ((wanted * scales).sum(axis=1) > room + TOLERANCE)
        if not is_over.any():
            return Settled(scales, row_scales[-1], is_held)
        targets, is_held = np.where(is_over, room, targets), is_held | is_over


def _fitted(seed: Floats, rows: Floats, columns: Floats) -> Floats | None:
    tolerance = TOLERANCE + 1e-13 * columns.sum()
    if rows[-1] < -tolerance:
        return None
    rows = rows.clip(min=0)

    def meets_margins(table: Floats) -> bool:
        return max(np.abs(table.sum(axis=1) - rows).max(), np.abs(table.sum(axis=0) - columns).max()) <= tolerance

    if meets_margins(seed):
        return seed
    if seed.shape[1] == 1:
        fitted = np.where(seed > 0, rows[:, None], 0)
    else:
        one_table, no_caps = np.zeros(len(seed), int), np.full(seed.shape, np.inf)
        fitted = fit_tables(
            seed * (rows > 0)[:, None], no_caps, one_table, rows, columns[None], 500, tolerance / 10
        ).values
    return fitted if meets_margins(fitted) else None
