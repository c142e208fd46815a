"""One county under one scenario's adjustments, year by year, as entries of the ledger."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cohortcast.methods.adjustments import TOLERANCE, Mask, Settled, settle
from cohortcast.methods.leslie import GROUP_YEARS, Floats
from cohortcast.steps.adjustment_plan import Adjustment, Plan

# Columns of the ledger, each a single value or as long as `value`.
Entry = dict[str, Any]
# Lets households take the place of an institution that closes, in a controlled group that has none.
DUST = 1e-12


class ConflictError(Exception):
    """The adjustments in force in a year cannot all be met."""


def ledger_entries(plan: Plan, households: Floats, groups: np.ndarray, areas: range) -> list[Entry]:
    """`households` is shaped (step, area, cell), and `groups` gives each cell's control group."""
    county = _County(plan, households, groups, areas)
    try:
        return [*county.steps(), *county.years_between()]
    except ConflictError as conflict:
        return [_conflict(plan, *conflict.args)]


class _County:
    def __init__(self, plan: Plan, households: Floats, groups: np.ndarray, areas: range) -> None:
        self.plan, self.households, self.groups, self.area_ids = plan, households, groups, np.asarray(areas)
        self.is_controlled = plan.adjustments[0]["is_controlled"]
        self.arrivals = {each["adjustment_id"]: plan.arrivals(each) for each in plan.of_kind("add", plan.years[-1])}
        # Each step's people in households and in group quarters, by area, once they are adjusted.
        self.totals: list[Floats] = []

    def steps(self) -> Iterator[Entry]:
        plan, in_group = self.plan, np.eye(self.groups.max() + 1)[self.groups]
        for step, (year, before) in enumerate(zip(plan.years, self.households, strict=True)):
            quarters, added = plan.quarters_in(year), np.zeros_like(before)
            for each in plan.of_kind("add", year):
                added[each["position"]] += self.arrivals[each["adjustment_id"]][step]
            wanted = before + added + DUST * (self.is_controlled & plan.names(year, "group_quarters"))[:, None]
            totals = (before + plan.quarters - quarters if self.is_controlled else wanted).sum(axis=0)
            settled = self._settle(year, wanted @ in_group, totals @ in_group, quarters.sum(axis=1), added.sum(axis=1))
            after = wanted * settled.scales[:, self.groups]
            self.totals.append(np.stack([after.sum(axis=1), quarters.sum(axis=1)]))
            if not any(each["year"] <= year for each in plan.adjustments):
                continue
            is_listed = settled.is_held | plan.names(year, "add", "group_quarters")
            yield {"entry": "factor", "year": year, "group_id": np.arange(in_group.shape[1]), "value": settled.factors}
            yield {
                "entry": "cell",
                "year": year,
                **self._cell_ids(is_listed),
                "value": after[is_listed].ravel(),
                "group_quarters_change": (quarters - plan.quarters)[is_listed].ravel(),
            }
            yield self._changes("step", year, self.totals[-1].sum(axis=0) - (before + plan.quarters).sum(axis=1))
            yield self._effects(step, wanted.sum(axis=1) + quarters.sum(axis=1))

    def years_between(self) -> Iterator[Entry]:
        """Where the straight line between two steps would miss an adjustment's own year."""
        plan = self.plan
        for year in (year for year in range(plan.years[0], plan.years[-1]) if year not in plan.years):
            step, years_in = divmod(year - plan.years[0], GROUP_YEARS)
            ahead = years_in / GROUP_YEARS
            on_line, quarters_on_line = (1 - ahead) * self.totals[step] + ahead * self.totals[step + 1]
            quarters, early = quarters_on_line.copy(), np.zeros_like(on_line)
            changed = [
                each["position"] for each in plan.of_kind("group_quarters", year) if each["year"] > plan.years[step]
            ]
            if changed:
                cells = plan.quarters_in(year)[changed]
                quarters[changed] = cells.sum(axis=1)
                yield {"entry": "quarters", "year": year, **self._cell_ids(changed), "value": cells.ravel()}
            for each in (each for each in plan.of_kind("add", year) if each["year"] > plan.years[step]):
                early[each["position"]] += (1 - ahead) * each["population"]
            wanted = on_line + early
            total = (on_line + quarters_on_line - quarters if self.is_controlled else wanted).sum()
            settled = self._settle(year, wanted[:, None], np.array([total]), quarters, early)
            change = wanted * settled.scales[:, 0] + quarters - on_line - quarters_on_line
            if np.abs(change).max() > TOLERANCE:
                yield self._changes("between", year, change)

    def _settle(self, year: int, wanted: Floats, totals: Floats, quarters: Floats, added: Floats) -> Settled:
        plan = self.plan
        room, arrived = plan.levels("at_most", year, np.inf) - quarters, np.zeros_like(added)
        for each in plan.of_kind("add", year):
            arrived[each["position"]] += each["population"]
        # Failing other areas, the households beside an institution give way, and a new subdivision takes overflow.
        held_in_turn = [plan.names(year, "add", "group_quarters"), plan.names(year, "add")]
        settled = settle(wanted, totals, room, held_in_turn)
        if settled is None and (settled := settle(wanted, totals, room, [plan.names(year)])):
            is_short = (wanted * settled.scales).sum(axis=1) < np.minimum(wanted.sum(axis=1), room) - TOLERANCE
            settled = None if (is_short & held_in_turn[1]).any() else settled
        if (is_crowded := room < np.minimum(added, arrived) - TOLERANCE).any():
            raise ConflictError(year, np.flatnonzero(is_crowded)[:1].tolist())
        if settled is None:
            raise ConflictError(year, [])
        return settled

    def _cell_ids(self, rows: Mask | list[int]) -> Entry:
        areas = self.area_ids[rows]
        return {"area_id": areas.repeat(len(self.groups)), "cell_id": np.tile(np.arange(len(self.groups)), len(areas))}

    def _changes(self, entry: str, year: int, change: Floats) -> Entry:
        is_changed = np.abs(change) > 1e-9
        return {"entry": entry, "year": year, "area_id": self.area_ids[is_changed], "value": change[is_changed]}

    def _effects(self, step: int, uncapped: Floats) -> Entry:
        plan, year = self.plan, self.plan.years[step]
        effects = {
            each["adjustment_id"]: self.arrivals[each["adjustment_id"]][step].sum()
            for each in plan.of_kind("add", year)
        }
        for each in plan.of_kind("group_quarters", year):
            effects[each["adjustment_id"]] = each["population"] - plan.quarters[each["position"]].sum()
        for each in plan.of_kind("at_most", year):
            is_full = self.totals[step][:, each["position"]].sum() > each["population"] - 10 * TOLERANCE
            effects[each["adjustment_id"]] = is_full * min(each["population"] - uncapped[each["position"]], 0)
        return {"entry": "effect", "year": year, "adjustment_id": list(effects), "value": list(effects.values())}


def _conflict(plan: Plan, year: int, crowded: list[int]) -> Entry:
    """The adjustments of an area that has more newcomers and group quarters than room, or else all of the county's."""
    in_force: list[Adjustment] = [
        each for kind in ("add", "at_most", "group_quarters") for each in plan.of_kind(kind, year)
    ]
    ids = [each["adjustment_id"] for each in in_force if not crowded or each["position"] in crowded]
    return {
        "entry": "crowded" if crowded else "conflict",
        "year": year,
        "adjustment_id": ids,
        "value": [0.0] * len(ids),
    }
