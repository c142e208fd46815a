"""Read as much of the selected states as can be used: rows outside `reading.areas` never stop a study."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from cohortcast.geography import DIGITS, county_of
from cohortcast.problems import InputError, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.extent import Extent
from cohortcast.study import Study

Read = TypeVar("Read")
# A refusal names only its first few places, so each further try leaves out some more.
MOST_TRIES = 6
GEOID = re.compile(rf"(?<![\d,.])(?:\d{{{DIGITS['tract']},{DIGITS['block_group']}}}|\d{{{DIGITS['county']}}})(?!\d)")


def read_widest(study: Study, read: Callable[[ReadContext], Read]) -> Read:
    """Try the whole states, then those without the places refused, then the selected counties, then the selection.

    If even the selection cannot be read, the fault is its own, and that refusal is raised.
    """
    selected = study.reading.areas
    extent, *narrower = dict.fromkeys(Extent.around(selected, level) for level in ("state", "county", "block_group"))
    refusals: list[InputError] = []
    while True:
        context = ReadContext(study, narrower_extent=extent)
        if refusals:
            context.warn("unselected_rows_left_out", "reading.areas", _account(extent, refusals[0]))
        try:
            return read(context)
        except InputError as refusal:
            refusals.append(refusal)
            refused = _unselected_places(refusal, extent, selected)
            if refused and len(refusals) < MOST_TRIES:
                extent = replace(extent, without=(*extent.without, *refused))
            elif narrower:
                extent = narrower.pop(0)
            else:
                raise


def _unselected_places(refusal: InputError, extent: Extent, selected: Sequence[str]) -> list[str]:
    """The places to leave out for a refusal: a whole county, unless some of it is selected."""

    def touches_selection(geoid: str) -> bool:
        return any(geoid.startswith(each) or each.startswith(geoid) for each in selected or [""])

    named = {geoid for problem in refusal.problems for geoid in GEOID.findall(f"{problem.place} {problem.fault}")}
    outside = (geoid for geoid in named if extent.holds(geoid) and not touches_selection(geoid))
    return sorted({geoid if touches_selection(county_of(geoid)) else county_of(geoid) for geoid in outside})


def _account(extent: Extent, refusal: InputError) -> str:
    projected = f"without {some(extent.without)}" if extent.without else f"with only {some(extent.within)}"
    return (
        f"Some rows outside the selection cannot be used, so it was projected {projected}, and its numbers differ "
        f"from those of its whole state. The first fault: {refusal.problems[0]}"
    )
