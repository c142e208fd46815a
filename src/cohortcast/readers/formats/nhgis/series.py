"""The NHGIS time series tables that count people, by their codes.

Columns are taken in their standard order, because some codebooks label them wrongly.
"""

import re
from typing import NamedTuple

from cohortcast.readers.formats.people.counts import (
    CELLS_OF_22_AGES,
    CELLS_OF_23_AGES,
    TOTAL,
    Cell,
    Measure,
    sex_by_age,
)
from cohortcast.readers.formats.people.layouts import Layout
from cohortcast.readers.formats.people.races import EVERYONE, HISPANIC, WHITE_NOT_HISPANIC, People, people

COLUMN = re.compile(r"([a-z][a-z\d]\d)([a-z])([a-z])(\d{4})?")
CELLS_OF_101_AGES = sex_by_age(range(101))
CELLS_OF_103_AGES = sex_by_age([*range(101), 105, 110])


class Series(NamedTuple):
    """A table's cells in column order, and whom it counts."""

    cells: list[Cell]
    races: People = EVERYONE
    universe: str = "people"


SERIES = {
    code: series
    for codes, series in {
        "a00 av0 b78 cl8": Series([TOTAL]),
        "a60 cw5": Series(CELLS_OF_22_AGES),
        "cn7": Series(CELLS_OF_23_AGES),
        "a58": Series(CELLS_OF_101_AGES),
        "a61": Series(CELLS_OF_103_AGES),
        "cv0 cv1": Series(CELLS_OF_23_AGES, WHITE_NOT_HISPANIC),
        "ai1": Series(CELLS_OF_103_AGES, WHITE_NOT_HISPANIC),
        "ae5 cx4": Series(CELLS_OF_22_AGES, people("white")),
        "ae4 cx5": Series(CELLS_OF_22_AGES, people("black")),
        "ae9 cx6": Series(CELLS_OF_22_AGES, people("american_indian")),
        "af3 cx7": Series(CELLS_OF_22_AGES, people("asian", "pacific_islander")),
        "af4 cx8": Series(CELLS_OF_22_AGES, people("other_race")),
        "co7": Series(CELLS_OF_23_AGES, people("white")),
        "co8": Series(CELLS_OF_23_AGES, people("black")),
        "co9": Series(CELLS_OF_23_AGES, people("american_indian")),
        "b00 cp0": Series(CELLS_OF_23_AGES, people("asian")),
        "b01 cp1": Series(CELLS_OF_23_AGES, people("pacific_islander")),
        "cp2": Series(CELLS_OF_23_AGES, people("other_race")),
        "af5 cp3": Series(CELLS_OF_23_AGES, people("two_or_more")),
        "a52 cy0": Series(CELLS_OF_22_AGES, HISPANIC),
        "cp5": Series(CELLS_OF_23_AGES, HISPANIC),
        "a72": Series(CELLS_OF_22_AGES, universe="households"),
        "a73": Series(CELLS_OF_23_AGES, universe="households"),
        "au9 cq1": Series([TOTAL, TOTAL], universe="group_quarters"),
    }.items()
    for code in codes.split()
}


def measures(names: list[str], layout: Layout) -> dict[str, Measure]:
    """The time series columns that an input can use. Bounds and margins of error are passed over."""
    found = {}
    for name in names:
        match = COLUMN.fullmatch(name)
        series = match and SERIES.get(match[1])
        if not match or not series or series.universe != layout.universe:
            continue
        position = 26 * (ord(match[2]) - ord("a")) + ord(match[3]) - ord("a")
        if position >= len(series.cells) or (TOTAL in series.cells and "age" in layout.required):
            continue
        # The parts of a total are of use only together.
        if series.cells.count(TOTAL) == 2 and not all(f"{match[1]}a{part}{match[4] or ''}" in names for part in "ab"):
            continue
        found[name] = Measure(match[1].upper(), series.races, series.cells[position], int(match[4] or 0) or None)
    return found
