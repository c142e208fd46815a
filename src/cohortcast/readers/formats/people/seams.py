"""Where vintages of the county estimates meet: which one gives each year, and what a census then corrected."""

from collections.abc import Callable

import pandas as pd

from cohortcast.geography import state_of
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.counts import Block, within
from cohortcast.readers.formats.people.joining import grouped


def latest_vintages(blocks: list[Block], context: ReadContext) -> list[Block]:
    """Where county estimates overlap, each state's year comes from the latest vintage that has it."""
    kept, seams = [], []
    for year, found in sorted(grouped(_without_revised(blocks, context), lambda block: block.year).items()):
        latest: dict[str, int] = {}
        if len({block.vintage for block in found} - {0}) > 1:
            for block in sorted(found, key=lambda block: block.vintage):
                latest |= dict.fromkeys(state_of(block.geoids), block.vintage)
        for block in found:
            if not latest or not block.vintage:
                kept.append(block)
                continue
            keep = state_of(block.geoids).map(latest).to_numpy() == block.vintage
            kept += within(block, keep)
            if not keep.all():
                seams.append(f"{year} from vintage {max(latest.values())}")
    if seams:
        message = f"Vintages overlap, and the later was used: {', '.join(dict.fromkeys(seams))}."
        context.warn("estimates_joined", context.input_name, message)
    return kept


def superseded(
    blocks: list[Block], kept: list[Block], cells: Callable[[list[Block]], pd.DataFrame], launch_year: int | None
) -> list[pd.DataFrame]:
    """The cells of each census year by the estimates that led up to it, where a newer source gives that year.

    A vintage that stops a year short has its last change carried on.
    """
    frames = []
    leading_up = [block for block in kept if block.counted_from and block.year == block.counted_from + 9]
    for (vintage, last_year), found in grouped(leading_up, lambda block: (block.vintage, block.year)).items():
        year = last_year + 1
        newer = [block for block in kept if block.year == year and block.counted_from != year - 10]
        if not (states := _states(found) & _states(newer)) or (launch_year or year) < year:
            continue
        own = (block for block in blocks if block.vintage == vintage and block.counted_from)
        series = grouped(_in_states(list(own), states), lambda block: block.year)
        if year in series:
            frames.append(cells(series[year]))
            continue
        last, before = cells(series[last_year]), cells(series.get(last_year - 1, series[last_year]))
        change = last["population"] - before["population"] if len(last) == len(before) else 0
        frames.append(last.assign(year=last["year"] + 1, population=(last["population"] + change).clip(lower=0)))
    return frames


def _without_revised(blocks: list[Block], context: ReadContext) -> list[Block]:
    """An intercensal series replaces all the estimates that were counted on from its first census."""
    intercensal = [block for block in blocks if block.vintage and not block.counted_from]
    revised = {year - 10: _states(found) for year, found in grouped(intercensal, lambda block: block.vintage).items()}
    kept, replaced = [], set()
    for block in blocks:
        is_revised = state_of(block.geoids).isin(revised.get(block.counted_from, ())) if block.vintage else None
        if is_revised is None or not is_revised.any():
            kept.append(block)
        else:
            kept += within(block, ~is_revised)
            replaced.add(block.vintage)
    for vintage in sorted(replaced):
        message = f"Vintage {vintage} was left out where the intercensal estimates replace it."
        context.warn("estimates_superseded", context.input_name, message)
    return kept


def _states(blocks: list[Block]) -> set[str]:
    return {state for block in blocks for state in state_of(block.geoids).unique()}


def _in_states(blocks: list[Block], states: set[str]) -> list[Block]:
    return [cut for block in blocks for cut in within(block, state_of(block.geoids).isin(states))]
