"""The layouts of the inputs that count people, and the frame that their readers share.

A frame of cells has categorical geoid, sex, race and age (null where the dimension is absent), year and
population, and for controls a scenario. Age is the first age of the file's band until `in_age_groups`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cohortcast.geography import ALL_LEVELS, AREA_LEVELS
from cohortcast.readers.formats.people.labels import age_group
from cohortcast.readers.table import labels_in, relabel, row_keys

DIMENSIONS = ("sex", "race", "age")
ALL_RACES = "all"
AGE_GROUPS = range(0, 90, 5)


@dataclass(frozen=True)
class Layout:
    """What an input counts (`people`, `households` for people in them, or `group_quarters`), and by what."""

    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    universe: str = "people"
    levels: tuple[str, ...] = (*AREA_LEVELS, "block")
    has_scenarios: bool = False
    # A table of totals is otherwise summed over any sex, race or age that it has.
    keeps_detail: bool = False

    @property
    def dimensions(self) -> list[str]:
        """Those of sex, race and age that the input may have."""
        return [name for name in DIMENSIONS if name in self.required + self.optional]

    @property
    def places(self) -> list[str]:
        """The columns that say where and when."""
        return ["scenario", "geoid", "year"] if self.has_scenarios else ["geoid", "year"]

    @property
    def periods(self) -> list[str]:
        """The columns that say when, and in which future."""
        return [name for name in self.places if name != "geoid"]

    @property
    def columns(self) -> list[str]:
        """The columns that a tidy table must have."""
        return [*self.places, *self.required, "population"]


POPULATION = Layout(required=("sex", "age"), optional=("race",))
HOUSEHOLD_POPULATION = Layout(required=("sex", "age"), optional=("race",), universe="households")
GROUP_QUARTERS = Layout(optional=DIMENSIONS, universe="group_quarters")
ESTIMATES = Layout(optional=DIMENSIONS)
CONTROLS = Layout(optional=DIMENSIONS, levels=ALL_LEVELS, has_scenarios=True)
TOTALS = Layout()
OBSERVED = Layout(keeps_detail=True)


def trimmed(cells: pd.DataFrame) -> pd.DataFrame:
    """Cells without the geoid categories that no row uses. Unlike pandas' own way, this needs no sort."""
    used = set(labels_in(cells["geoid"]))
    return cells.assign(geoid=relabel(cells["geoid"], lambda geoid: geoid if geoid in used else None))


def summed(cells: pd.DataFrame, key: Sequence[str] | None = None) -> pd.DataFrame:
    """One row for each key (by default, every other column), with its population added up."""
    key = key or [name for name in cells.columns if name != "population"]
    keys, size = row_keys(cells, key)
    if size > 2 * len(cells):
        distinct, keys = np.unique(keys, return_inverse=True)
        size = len(distinct)
    example = np.full(size, -1, np.int32)
    example[keys] = np.arange(len(cells), dtype=np.int32)
    totals = np.zeros(size)
    np.add.at(totals, keys, cells["population"].to_numpy())
    present = example >= 0
    return cells[list(key)].take(example[present]).reset_index(drop=True).assign(population=totals[present])


def merged(cells: pd.DataFrame, name: str, change: Callable[[Any], Any]) -> pd.DataFrame:
    """Cells with a column's labels changed, and added up where labels merge."""
    changed = relabel(cells[name], change)
    result = cells.assign(**{name: changed})
    return result if len(changed.categories) == len(cells[name].cat.categories) else summed(result)


def in_age_groups(cells: pd.DataFrame) -> pd.DataFrame:
    """Cells with finer ages added into five-year groups."""
    return merged(cells, "age", age_group) if "age" in cells else cells
